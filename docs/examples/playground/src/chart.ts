import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { animationFrames, map, type Observable } from 'rxjs';
import { intervalTick, skipMissed } from 'rxtick';
import { inAngular } from 'rxtick/angular';
import type { Bar } from './bars';

/** A list of bars. It keeps room for at least `lanes` of them above one another. */
export interface Row {
  name: string;
  bars: Bar[];
  lanes: number;
}

const frames: Observable<unknown> = matchMedia('(prefers-reduced-motion)').matches
  ? intervalTick('1s').pipe(skipMissed())
  : animationFrames();

/** Draws the last twenty seconds or so, and moves with the time. */
@Component({
  selector: 'app-chart',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './chart.html',
  styleUrl: './chart.css',
})
export class Chart {
  readonly rows = input.required<Row[]>();
  readonly ticks = input<{ id: number; at: number }[]>();
  readonly hint = input('');

  protected readonly marks = [0, 5, 10, 15, 20];

  private readonly now = toSignal(frames.pipe(map(Date.now), inAngular()), { initialValue: Date.now() });

  /** Seconds before now. The style sheet turns them into positions. */
  protected ago(time: number): number {
    return Math.max(0, this.now() - time) / 1000;
  }

  protected lanesOf({ bars, lanes }: Row): number {
    return Math.max(lanes, ...bars.map((bar) => bar.lane + 1));
  }
}
