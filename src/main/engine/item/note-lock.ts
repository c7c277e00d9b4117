import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
/** Libraries hold notes that were locked with these. They cost about 0.1 s and 32 MiB a key. */
const SCRYPT = { N: 2 ** 15, r: 8, p: 1, maxmem: 2 ** 26 };
const [KEY_BYTES, SALT_BYTES, NONCE_BYTES, TAG_BYTES] = [32, 16, 12, 16];

/** Encrypts an item's notes under its password, each as `salt.nonce.tag.text` in base64. */
export class NoteLock {
  readonly #password: string;
  /** By salt. An item's notes share one, so that its key is made once. */
  readonly #keys = new Map<string, Buffer>();

  constructor(password: string) {
    this.#password = password.normalize('NFC');
  }

  lock(note: string): string {
    const [salt = randomBytes(SALT_BYTES).toString('base64')] = this.#keys.keys();
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key(salt), nonce);
    const text = Buffer.concat([cipher.update(note), cipher.final()]);
    return [
      salt,
      ...[nonce, cipher.getAuthTag(), text].map((part) => part.toString('base64')),
    ].join('.');
  }

  /** Undefined for a note that was locked under another password. */
  unlock(locked: string): string | undefined {
    const [salt = '', nonce = '', tag = '', text = ''] = locked.split('.');
    try {
      const cipher = createDecipheriv(CIPHER, this.#key(salt), Buffer.from(nonce, 'base64'), {
        authTagLength: TAG_BYTES,
      });
      cipher.setAuthTag(Buffer.from(tag, 'base64'));
      return cipher.update(text, 'base64', 'utf8') + cipher.final('utf8');
    } catch {
      return undefined;
    }
  }

  #key(salt: string): Buffer {
    const key = this.#keys.get(salt) ?? scryptSync(this.#password, salt, KEY_BYTES, SCRYPT);
    this.#keys.set(salt, key);
    return key;
  }
}
