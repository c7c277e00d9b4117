/** This computer's addresses, and the one that a phone nearby is most likely to reach. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import type { Network } from '../../../shared/contract/serving.ts';

type Adapters = NodeJS.Dict<NetworkInterfaceInfo[]>;

/** Reserved for documentation (RFC 5737), so only the default route leads to it. */
const ELSEWHERE = '198.51.100.1';
/** The adapters of virtual machines and containers, as the three systems name them. */
const VIRTUAL =
  /^(?:vEthernet|VirtualBox|VMware|vboxnet|vmnet|vmenet|virbr|docker|br-|lx[cd]br|podman|bridge1\d\d)/i;
const VPN_NAME = /vpn|\btap|^zt|zerotier|anyconnect/i;
/** A tunnel has no hardware address. The others are TAP-Windows', Cisco's and GlobalProtect's. */
const VPN_MAC = /^(?:00:00:00:00:00:00|00:ff:|00:05:9a:3c:7a|02:50:41:)/i;

/** Connecting a UDP socket sends nothing. It only makes the system choose a route. */
async function routedAddress(): Promise<string | undefined> {
  const socket = createSocket('udp4');
  try {
    socket.connect(9, ELSEWHERE);
    await once(socket, 'connect');
    return socket.address().address;
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}

/** A VPN may take the default route, but the phone in the room is not on it. */
export function rankNetworks(adapters: Adapters, routed: string | undefined): Network[] {
  const rank = (name: string, { address, mac }: NetworkInterfaceInfo): number => {
    if (VPN_MAC.test(mac) || VPN_NAME.test(name)) return 4;
    if (address === routed) return 0;
    if (VIRTUAL.test(name)) return 3;
    return address.startsWith('192.168.') ? 1 : 2;
  };
  return Object.entries(adapters)
    .flatMap(([name, addresses = []]) =>
      addresses
        .filter((each) => each.family === 'IPv4' && !each.internal)
        .filter(({ address }) => !address.startsWith('169.254.'))
        .map((each) => ({ name, address: each.address, rank: rank(name, each) })),
    )
    .sort((a, b) => a.rank - b.rank)
    .map(({ name, address }) => ({ name, address }));
}

/** The best first. */
export async function findNetworks(): Promise<Network[]> {
  return rankNetworks(networkInterfaces(), await routedAddress());
}
