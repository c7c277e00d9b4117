/** A picture's sidecars as each service writes them. All say that it was taken on 30 June 2019 at 23:30. */
export const TIME = 1561937400;

/** As Facebook and Instagram write JSON, with each byte of UTF-8 escaped as a character. */
export const garbled = (value) =>
  Buffer.from(JSON.stringify(value, null, 2))
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => `\\u00${byte.charCodeAt(0).toString(16)}`);

export const icloudTable = (rows) =>
  [
    'imgName,fileChecksum,favorite,hidden,deleted,originalCreationDate,viewCount,importDate',
    ...Object.entries(rows).map(
      ([name, date]) => `${name},AQ==,no,no,no,"${date}",0,"Friday March 1,2024 8:00 AM GMT"`,
    ),
  ].join('\n');

export const facebookPhoto = (uri, fields = {}) => ({
  ...{ uri, creation_timestamp: TIME + 86_400, title: 'Mobile uploads' },
  media_metadata: {
    photo_metadata: {
      exif_data: [{ iso: 50 }, { taken_timestamp: TIME, latitude: 57.63, longitude: 18.29 }],
    },
  },
  ...fields,
});

/** By service: the picture's name, and the files beside it. */
export const SERVICES = {
  iCloud: [
    'iCloud Photos Part 1 of 1/Photos/IMG_1.JPG',
    {
      'iCloud Photos Part 1 of 1/Photos/Photo Details.csv': '',
      'iCloud Photos Part 1 of 1/Photos/Photo Details-1.csv': icloudTable({
        'IMG_1.JPG': 'Sunday June 30,2019 11:30 PM GMT',
      }),
    },
  ],
  Facebook: [
    'facebook-ann/your_facebook_activity/posts/media/Été_1/22.jpg',
    {
      'facebook-ann/your_facebook_activity/posts/album/0.json': garbled({
        name: 'Été',
        photos: [
          facebookPhoto('your_facebook_activity/posts/media/Été_1/22.jpg', {
            description: 'Café & quay',
          }),
        ],
      }),
    },
  ],
  Instagram: [
    'media/posts/201906/179.jpg',
    {
      'your_instagram_activity/media/posts_1.json': garbled([
        {
          title: 'Café & quay',
          media: [{ uri: 'media/posts/201906/179.jpg', creation_timestamp: TIME, title: '' }],
        },
      ]),
    },
  ],
  Flickr: [
    'data-download-1/quay-2019_4812_o.jpg',
    {
      '7215_ab12_part1/photo_4812.json': JSON.stringify({
        ...{
          name: 'Quay',
          description: '<b>Café</b> &amp; quay',
          date_taken: '2019-06-30 23:30:00',
        },
        tags: [{ tag: 'harbour' }],
        geo: [{ latitude: '57630000', longitude: '18290000' }],
      }),
    },
  ],
  Ente: [
    'Trip/a.jpg',
    {
      'Trip/metadata/a.jpg.json': JSON.stringify({
        ...{ caption: 'Café & quay', creationTime: { timestamp: TIME } },
        geoData: { latitude: 57.63, longitude: 18.29 },
      }),
    },
  ],
  Takeout: [
    'Takeout/Trip/a.jpg',
    {
      'Takeout/Trip/a.jpg.supplemental-metadata.json': JSON.stringify({
        ...{ description: 'Café & quay', photoTakenTime: { timestamp: String(TIME) } },
        ...{ creationTime: { timestamp: '1600000000' }, people: [{ name: 'Ann' }] },
      }),
    },
  ],
};

export const faceRegions = (name) =>
  `<m:Regions xmlns:m="http://www.metadataworkinggroup.com/schemas/regions/" rdf:parseType="Resource"><m:RegionList><rdf:Bag>
   <rdf:li><rdf:Description m:Name="${name}" m:Type="Face"/></rdf:li></rdf:Bag></m:RegionList></m:Regions>`;
