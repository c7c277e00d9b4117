// Loaded into a host before Zipleaf. It gives it two adapters, which are both on loopback.
import dgram from 'node:dgram';
import { existsSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

const card = (address) => [{ family: 'IPv4', address, mac: '02:00:00:00:00:01', internal: false }];
os.networkInterfaces = () => ({
  // It is unplugged while the working folder has this file.
  Ethernet: existsSync('unplugged') ? [] : card('localhost'),
  'Wi-Fi': card('127.0.0.1'),
});

const { connect } = dgram.Socket.prototype;
dgram.Socket.prototype.connect = function (port) {
  connect.call(this, port, '127.0.0.1');
};
syncBuiltinESMExports();
