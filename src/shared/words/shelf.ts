export const shelf = {
  dropHere: 'Drop a ZIP, a folder or a book here',
  promise: 'Photos, comics and scanned books open as they are. Your files are never changed.',
  openFile: 'Open file',
  openFolder: 'Open folder',
  recent: 'Recent',
};
