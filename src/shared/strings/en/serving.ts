export const sharing = {
  title: 'Share on this network',
  explanation: (title: string): string =>
    `Anyone on this network who has the link can see “${title}”, and nothing else of yours.`,
  code: 'QR code of the link',
  link: 'Link',
  apps: 'Read it in a comic or book app',
  appsHint: 'Add this OPDS catalogue in the app, with any user name.',
  address: 'Address',
  password: 'Password',
  copy: 'Copy the link',
  copied: 'Copied',
  stop: 'Stop sharing',
  active: (title: string): string => `Sharing ${title}`,
  failed: 'This could not be shared',
};

export const visiting = {
  everything: 'All pictures',
  empty: 'Nothing is here yet',
  noText: 'Only names and captions can be searched here.',
  addBook: 'Add a book',
  bookTitle: 'Title',
  file: 'A ZIP of its pages',
  send: 'Add',
  sending: 'Sending',
  checking: 'Checking',
  broken: 'The connection was lost, so nothing was added.',
};
