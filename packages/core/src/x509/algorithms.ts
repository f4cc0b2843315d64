// Object identifiers, and node:crypto's names for what they stand for.

type Table = { readonly [id: string]: string | undefined }

export const digests: Table = {
  "1.3.14.3.2.26": "sha1",
  "2.16.840.1.101.3.4.2.1": "sha256",
  "2.16.840.1.101.3.4.2.2": "sha384",
  "2.16.840.1.101.3.4.2.3": "sha512",
  "2.16.840.1.101.3.4.2.4": "sha224"
}

export const hmacDigests: Table = {
  "1.2.840.113549.2.7": "sha1",
  "1.2.840.113549.2.8": "sha224",
  "1.2.840.113549.2.9": "sha256",
  "1.2.840.113549.2.10": "sha384",
  "1.2.840.113549.2.11": "sha512"
}

/** For RSA with PKCS #1 padding, and for ECDSA. EdDSA has no separate digest, and RSA-PSS names its own. */
export const signatureDigests: Table = {
  "1.2.840.113549.1.1.4": "md5",
  "1.2.840.113549.1.1.5": "sha1",
  "1.2.840.113549.1.1.11": "sha256",
  "1.2.840.113549.1.1.12": "sha384",
  "1.2.840.113549.1.1.13": "sha512",
  "1.2.840.113549.1.1.14": "sha224",
  "1.2.840.10045.4.1": "sha1",
  "1.2.840.10045.4.3.1": "sha224",
  "1.2.840.10045.4.3.2": "sha256",
  "1.2.840.10045.4.3.3": "sha384",
  "1.2.840.10045.4.3.4": "sha512"
}

export const rsaPss = "1.2.840.113549.1.1.10"
const edDsa = ["1.3.101.112", "1.3.101.113"]

/** Whether a signature algorithm is one that no forgery is known for. */
export const isStrong = (id: string): boolean =>
  id === rsaPss || edDsa.includes(id) || /^sha\d{3}$/.test(signatureDigests[id] ?? "")

export const ciphers: { readonly [id: string]: readonly [name: string, keyLength: number] | undefined } = {
  "2.16.840.1.101.3.4.1.2": ["aes-128-cbc", 16],
  "2.16.840.1.101.3.4.1.22": ["aes-192-cbc", 24],
  "2.16.840.1.101.3.4.1.42": ["aes-256-cbc", 32],
  "1.2.840.113549.3.7": ["des-ede3-cbc", 24],
  // PKCS #12's own schemes, which also say how the key is derived.
  "1.2.840.113549.1.12.1.3": ["des-ede3-cbc", 24],
  "1.2.840.113549.1.12.1.5": ["rc2", 16],
  "1.2.840.113549.1.12.1.6": ["rc2", 5]
}
