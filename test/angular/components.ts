import '@angular/compiler';
import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, InjectionToken } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { inAngular } from 'rxtick/angular';

/** The stream that a component shows. */
export const SOURCE = new InjectionToken('source');

// Decorators are called as functions here, which needs no compiler set-up.
export const onPush = (template, type) =>
  Component({ selector: 'app-root', template, imports: [AsyncPipe], changeDetection: ChangeDetectionStrategy.OnPush })(
    type,
  );

export const components = {
  'the async pipe': onPush(
    '{{ value$ | async }}',
    class {
      value$ = inject(SOURCE).pipe(inAngular());
    },
  ),
  toSignal: onPush(
    '{{ value() }}',
    class {
      value = toSignal(inject(SOURCE).pipe(inAngular()));
    },
  ),
  'a plain field': onPush(
    '<b>{{ value }}</b>',
    class {
      value = '';
      subscription = inject(SOURCE)
        .pipe(inAngular())
        .subscribe((value) => (this.value = value));
    },
  ),
};
