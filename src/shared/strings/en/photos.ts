export const photos = {
  name: 'Photos',
};
