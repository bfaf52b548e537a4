use std::{
    fmt, fs,
    io::{self, Read, Write},
    path::Path,
    str::FromStr,
};

use ring::{
    aead::{Aad, CHACHA20_POLY1305, LessSafeKey, NONCE_LEN, Nonce, UnboundKey},
    hmac::{self, HMAC_SHA256},
};

use super::secret::{Digest, from_hex, random};
use crate::accounts::error::Error;

/// Protects codes and providers' tokens from someone who has only the database.
///
/// It is 256 bits, written as 64 hexadecimal digits. Every server on a database needs the same one.
/// [`Store::key_file`](crate::accounts::Store::key_file) keeps it in a file.
#[derive(Clone)]
pub struct Key(hmac::Key);

impl Key {
    /// Makes a key that dies with the process, for a database that does too.
    pub fn random() -> Self {
        Self::new(&random())
    }

    fn new(bytes: &[u8; 32]) -> Self {
        Self(hmac::Key::new(HMAC_SHA256, bytes))
    }

    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        let mut text = String::new();
        fs::File::open(path)?.take(1024).read_to_string(&mut text)?;
        text.parse().map_err(io::Error::other)
    }

    /// Writes a new key that only its owner can read, unless another process gets there first.
    pub(crate) fn create(path: &Path) -> io::Result<()> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        writeln!(file, "{}", hex::encode(random::<32>()))?;
        file.as_file().sync_all()?;
        match file.persist_noclobber(path) {
            Err(lost) if lost.error.kind() != io::ErrorKind::AlreadyExists => Err(lost.error),
            // The database is about to depend on the file, so its name must survive a power cut.
            _ if cfg!(unix) => fs::File::open(folder)?.sync_all(),
            _ => Ok(()),
        }
    }

    /// A keyed hash of `parts`, of which the first names the use.
    pub(crate) fn digest(&self, parts: &[&str]) -> Digest {
        let mut context = hmac::Context::with_key(&self.0);
        for part in parts {
            context.update(&(part.len() as u64).to_be_bytes());
            context.update(part.as_bytes());
        }
        context.sign().as_ref().try_into().expect("HMAC-SHA256 gives 32 bytes")
    }

    /// Encrypts `plain` so that it opens only for the same `family` and `subject`.
    pub(crate) fn seal(&self, family: &str, subject: &str, mut plain: Vec<u8>) -> Vec<u8> {
        let nonce = random::<NONCE_LEN>();
        self.cipher(family, subject)
            .seal_in_place_append_tag(Nonce::assume_unique_for_key(nonce), Aad::empty(), &mut plain)
            .expect("tokens are far below the cipher's limit");
        [&nonce[..], &plain].concat()
    }

    pub(crate) fn unseal(&self, family: &str, subject: &str, sealed: &[u8]) -> Option<Vec<u8>> {
        let (nonce, body) = sealed.split_first_chunk()?;
        let (nonce, mut body) = (Nonce::assume_unique_for_key(*nonce), body.to_vec());
        let plain = self.cipher(family, subject).open_in_place(nonce, Aad::empty(), &mut body);
        Some(plain.ok()?.to_vec())
    }

    /// Each identity has a key of its own, so random nonces never come near a collision.
    fn cipher(&self, family: &str, subject: &str) -> LessSafeKey {
        let key = UnboundKey::new(&CHACHA20_POLY1305, &self.digest(&["seal", family, subject]));
        LessSafeKey::new(key.expect("the cipher takes 32 bytes"))
    }
}

impl FromStr for Key {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        from_hex("key", text.trim()).map(|bytes| Self::new(&bytes))
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Key(..)")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sealed_bytes_open_only_untouched_and_for_their_owner() {
        let key = Key::random();
        let mut sealed = key.seal("qq", "1", b"token".to_vec());
        assert_eq!(key.unseal("qq", "1", &sealed).unwrap(), b"token");
        assert_eq!(key.unseal("qq", "2", &sealed), None);
        assert_eq!(key.unseal("q", "q1", &sealed), None);
        assert_eq!(Key::random().unseal("qq", "1", &sealed), None);
        assert_eq!(key.unseal("qq", "1", &sealed[..5]), None);
        sealed[NONCE_LEN] ^= 1;
        assert_eq!(key.unseal("qq", "1", &sealed), None);
    }
}
