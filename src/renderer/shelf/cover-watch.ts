import { createContext } from 'react';
import type { Engine } from '../host/engine.ts';

const REPORT_EVERY_MS = 60;

/** Tells the engine which covers are in view, and each cover when the engine has made it. */
export class CoverWatch {
  readonly #engine: Engine;
  readonly #watched = new Map<Element, { cover: string; onMade: () => void; isInView: boolean }>();
  readonly #observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const watched = this.#watched.get(target);
      if (watched) watched.isInView = isIntersecting;
    }
    this.#timer ??= window.setTimeout(() => this.#report(), REPORT_EVERY_MS);
  });
  #timer: number | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Returns the function that stops. */
  start(): () => void {
    const stops = [
      this.#engine.on('covers.made', ({ cover }) => {
        for (const watched of this.#watched.values()) if (watched.cover === cover) watched.onMade();
      }),
      // A drive may have come back.
      this.#engine.on('shelf.changed', () => this.#report()),
    ];
    return () => {
      stops.forEach((stop) => stop());
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#engine.tell('covers.want', { covers: [] });
    };
  }

  /** Returns the function that stops watching. */
  watch(element: Element, cover: string, onMade: () => void): () => void {
    this.#watched.set(element, { cover, onMade, isInView: false });
    this.#observer.observe(element);
    return () => {
      this.#watched.delete(element);
      this.#observer.unobserve(element);
    };
  }

  #report(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const inView = [...this.#watched.values()].filter(({ isInView }) => isInView);
    this.#engine.tell('covers.want', { covers: inView.map(({ cover }) => cover) });
  }
}

export const CoverWatchContext = createContext<CoverWatch | null>(null);
