// Renders the component that a module exports, and prints its text.
import '@angular/compiler';
import { pathToFileURL } from 'node:url';
import { enableProdMode, reflectComponentType } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';

enableProdMode();
const exported = Object.values(await import(pathToFileURL(process.argv[2])));
const component = exported.find((each) => typeof each === 'function' && reflectComponentType(each));
const { selector } = reflectComponentType(component);
const start = (context) => bootstrapApplication(component, { providers: [provideServerRendering()] }, context);
const html = await renderApplication(start, { document: `<${selector}></${selector}>` });
console.log(html.replace(/<[^>]*>/g, '').trim());
