/** The server's TLS certificate and RSA key. Those that it makes itself are made at first use, and kept with the data. */
import { generateKeyPair } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { SecureVersion, TlsOptions, Server as TlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { type Disk, readWholeFile, replaceFile } from '../engine/disk.ts';
import type { GlobalVariables } from '../sql/system/variables/variables.ts';
import { requireLibrary } from './require-library.ts';
import { messageOf, StartupError } from './startup-error.ts';

const TLS_VERSIONS: readonly SecureVersion[] = ['TLSv1.2', 'TLSv1.3'];
const CERTIFICATE_DAYS = 3650;
const MILLISECONDS_PER_DAY = 86_400_000;
const RSA_BITS = 2048;

/** In PEM. For TLS, the public half is the certificate. */
export interface KeyPair {
  readonly publicKey: string;
  readonly privateKey: string;
}

export class Keys {
  readonly offersTls: boolean;
  private readonly disk: Disk;
  private readonly tlsOptions: TlsOptions;
  private givenCertificate: KeyPair | null = null;
  /** By the file of the public half. */
  private readonly ownPairs = new Map<string, Promise<KeyPair>>();

  private constructor(globals: GlobalVariables, disk: Disk) {
    this.disk = disk;
    this.offersTls = globals.ssl_cert !== null || globals.auto_generate_certs;
    const ca = globals.ssl_ca === null ? undefined : readPem(globals.ssl_ca, '--ssl-ca');
    this.tlsOptions = {
      ...versionRange(globals.tls_version),
      ca,
      requestCert: ca !== undefined,
      rejectUnauthorized: false,
    };
  }

  /** Checks the files that were given, so that a mistake in them stops the start and not each client. */
  static async load(globals: GlobalVariables, disk: Disk): Promise<Keys> {
    const { ssl_cert: certificate, ssl_key: key } = globals;
    if ((certificate === null) !== (key === null))
      throw new StartupError('--ssl-cert and --ssl-key must be given together');
    const keys = new Keys(globals, disk);
    if (certificate !== null && key !== null) {
      keys.givenCertificate = { publicKey: readPem(certificate, '--ssl-cert'), privateKey: readPem(key, '--ssl-key') };
      await keys.newTlsServer().catch((error: unknown) => {
        throw new StartupError(`Cannot use ${certificate} with ${key} for TLS: ${messageOf(error)}`);
      });
    }
    globals.have_ssl = keys.offersTls ? 'YES' : 'DISABLED';
    return keys;
  }

  /** It never listens: a channel hands it one socket. */
  async newTlsServer(): Promise<TlsServer> {
    const certificate = this.givenCertificate ?? this.ownPair('server-cert.pem', 'server-key.pem', makeCertificate);
    const [{ createServer }, { publicKey, privateKey }] = await Promise.all([import('node:tls'), certificate]);
    return createServer({ ...this.tlsOptions, cert: publicKey, key: privateKey });
  }

  rsa(): Promise<KeyPair> {
    return this.ownPair('public_key.pem', 'private_key.pem', makeRsaPair);
  }

  /** A failure, such as a full disk, is not remembered: the next client tries again. */
  private ownPair(publicFile: string, privateFile: string, make: () => Promise<KeyPair>): Promise<KeyPair> {
    let pair = this.ownPairs.get(publicFile);
    if (pair === undefined) {
      pair = this.readOrMake(publicFile, privateFile, make);
      pair.catch(() => this.ownPairs.delete(publicFile));
      this.ownPairs.set(publicFile, pair);
    }
    return pair;
  }

  private async readOrMake(publicFile: string, privateFile: string, make: () => Promise<KeyPair>): Promise<KeyPair> {
    const { disk } = this;
    if (disk.exists(publicFile) && disk.exists(privateFile)) {
      return {
        publicKey: String(readWholeFile(disk, publicFile)),
        privateKey: String(readWholeFile(disk, privateFile)),
      };
    }
    const pair = await make();
    replaceFile(disk, privateFile, Buffer.from(pair.privateKey));
    replaceFile(disk, publicFile, Buffer.from(pair.publicKey));
    return pair;
  }
}

function readPem(path: string, flag: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new StartupError(`Cannot read the file of ${flag}: ${messageOf(error)}`);
  }
}

function versionRange(list: string): Pick<TlsOptions, 'minVersion' | 'maxVersion'> {
  const wanted = list.split(',').map((version) => version.trim());
  const versions = TLS_VERSIONS.filter((version) => wanted.includes(version));
  if (versions.length < new Set(wanted).size)
    throw new StartupError(`--tls-version takes only ${TLS_VERSIONS.join(' and ')}`);
  return { minVersion: versions[0], maxVersion: versions.at(-1) };
}

async function makeCertificate(): Promise<KeyPair> {
  const { generate } = requireLibrary('selfsigned');
  const { cert, private: privateKey } = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notAfterDate: new Date(Date.now() + CERTIFICATE_DAYS * MILLISECONDS_PER_DAY),
  });
  return { publicKey: cert, privateKey };
}

function makeRsaPair(): Promise<KeyPair> {
  return promisify(generateKeyPair)('rsa', {
    modulusLength: RSA_BITS,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
}
