import { Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { encode } from 'uqr';
import { OPDS_PATH } from '../../../shared/contract/addresses.ts';
import type { Share } from '../../../shared/contract/serving.ts';
import { strings } from '../../../shared/strings/index.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';

/** Dark on white in either theme, as some cameras read no other. */
function QrCode({ text }: { text: string }): ReactNode {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) =>
    row.flatMap((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : [])),
  );
  return (
    <svg
      className="qr-code"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label={strings.sharing.code}
    >
      <path d={squares.join('')} shapeRendering="crispEdges" />
    </svg>
  );
}

function ForApps({ link }: { link: URL }): ReactNode {
  const { apps, appsHint, appsExpiry, address, password } = strings.sharing;
  return (
    <details onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: 'nearest' })}>
      <summary>{apps}</summary>
      <p>
        {appsHint} {appsExpiry}
      </p>
      <label>
        {address}
        <output>{link.origin + OPDS_PATH}</output>
      </label>
      <label>
        {password}
        <output>{link.searchParams.get('key')}</output>
      </label>
    </details>
  );
}

interface ShareDialogProps {
  share: Share;
  onNetwork: (address: string) => void;
  onPositions: (showsPositions: boolean) => void;
  onStop: () => void;
  onClose: () => void;
}

export default function ShareDialog({
  share: { title, url, address, networks, showsPositions },
  onNetwork,
  onPositions,
  onStop,
  onClose,
}: ShareDialogProps): ReactNode {
  const [copied, setCopied] = useState('');
  return (
    <Dialog title={strings.sharing.title} className="share" onClose={onClose}>
      <QrCode text={url} />
      <output aria-label={strings.sharing.link}>{url}</output>
      <p>
        {strings.sharing.explanation(title)} {strings.sharing.firewall}
      </p>
      <div>
        <IconButton
          icon={Copy}
          label={copied === url ? strings.sharing.copied : strings.sharing.copy}
          className="primary"
          showsLabel
          onClick={() =>
            void navigator.clipboard.writeText(url).then(() => setCopied(url), console.warn)
          }
        />
        <IconButton label={strings.sharing.stop} className="filled" showsLabel onClick={onStop} />
      </div>
      {networks.length > 1 && (
        <label className="labelled-choice">
          {strings.sharing.network}
          <select
            className="choice"
            value={address}
            onChange={({ target }) => onNetwork(target.value)}
          >
            {networks.map((network) => (
              <option key={network.address} value={network.address}>
                {network.name} ({network.address})
              </option>
            ))}
          </select>
        </label>
      )}
      {/* Not first, where it would take the focus and a stray Space would tick it. */}
      <label className="share-positions">
        <input
          type="checkbox"
          checked={showsPositions}
          onChange={({ target }) => onPositions(target.checked)}
        />
        {strings.sharing.positions}
      </label>
      <ForApps link={new URL(url)} />
    </Dialog>
  );
}
