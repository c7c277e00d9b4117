export const grid = {
  slideshow: 'Slideshow',
  read: 'Read',
  size: 'Thumbnail size',
  indexing: 'Indexing',
};

export const reader = {
  view: 'View',
  scrubber: 'Page',
  atStart: 'First page',
  atEnd: 'Last page',
  onePage: 'One page',
  leftToRight: 'Left to right',
  percent: (scale: number): string => `${Math.round(scale * 100)}%`,
  goTo: 'Go to page',
  go: 'Go',
  goToHint: (total: number, hasLabels: boolean): string =>
    hasLabels
      ? `A printed number, or #1 to #${total} to count from the cover`
      : `From 1 to ${total}`,
  noSuchPage: 'There is no such page',
};

export const slideshow = {
  name: 'Slideshow',
  leave: 'End the slideshow',
  previous: 'Previous',
  next: 'Next',
  play: 'Play',
  pause: 'Pause',
  playing: 'Playing',
  paused: 'Paused',
  random: 'Random',
  ordered: 'In order',
  delay: (seconds: number): string =>
    seconds >= 60 && seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`,
};
