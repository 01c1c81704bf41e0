// @vitest-environment jsdom
import { browserCases } from './browserCases.js';
import { pollCases } from './pollCases.js';
import { provideZonelessChangeDetection } from '@angular/core';

browserCases(provideZonelessChangeDetection);
pollCases(provideZonelessChangeDetection);
