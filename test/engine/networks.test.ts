import { expect, test } from 'vitest';
import { rankNetworks } from '../../src/main/hosts/serve/networks.ts';

const card = (address, mac = '02:00:00:00:00:01') => [
  { family: 'IPv6', address: 'fe80::1', mac, internal: false },
  { family: 'IPv4', address, mac, internal: address === '127.0.0.1' },
];
const ADAPTERS = {
  lo: card('127.0.0.1'),
  tun0: card('10.8.0.2', '00:00:00:00:00:00'),
  'VMware Network Adapter VMnet8': card('192.168.80.1'),
  // As VirtualBox's is often called.
  'Ethernet 2': card('192.168.56.1'),
  'Wi-Fi': card('10.0.0.7'),
  Bluetooth: card('169.254.3.4'),
};
const ranked = (routed) => rankNetworks(ADAPTERS, routed).map(({ name }) => name);

test('the adapter with the default route comes first, and virtual ones last', () => {
  expect(ranked('10.0.0.7')).toEqual([
    'Wi-Fi',
    'Ethernet 2',
    'VMware Network Adapter VMnet8',
    'tun0',
  ]);
});

test.for([
  ['tun0', '00:00:00:00:00:00'],
  ['OpenVPN Data Channel', '02:00:00:00:00:02'],
  ['Local Area Connection', '00:ff:5a:10:22:31'],
])('the VPN %s comes last even with the default route', ([name, mac]) => {
  const adapters = { [name]: card('10.8.0.2', mac), 'Wi-Fi': card('10.0.0.7') };
  expect(rankNetworks(adapters, '10.8.0.2').map(({ name }) => name)).toEqual(['Wi-Fi', name]);
});
