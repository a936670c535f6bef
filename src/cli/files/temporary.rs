//! Creates the temporary file that later takes the place of an output file or becomes a backup.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Writes the bytes to a new temporary file in `folder`.
///
/// The file gets the permissions of `original`, and never has wider ones. Without an original it
/// gets those of any new file.
pub fn write(
    folder: &Path,
    bytes: &[u8],
    original: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    // By default `tempfile` makes a file that only its owner can read, which is wrong for output.
    let create = |path: &Path| match original {
        Some(original) => create_private(path, original),
        None => File::create_new(path),
    };
    let mut temporary = tempfile::Builder::new().prefix(".swfgeom-").make_in(folder, create)?;
    if let Some(original) = original {
        copy_permissions(original, temporary.as_file())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    // A power cut must not cost the user a file that they had. A new file puts none at risk, and
    // waiting for the disk would take longer than painting a frame.
    if original.is_some() {
        temporary.as_file().sync_all()?;
    }
    Ok(temporary)
}

/// Creates a file that has only the owner's permissions of `original`.
#[cfg(unix)]
fn create_private(path: &Path, original: &Metadata) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt};

    const OWNER_BITS: u32 = 0o700;
    File::options().write(true).create_new(true).mode(original.mode() & OWNER_BITS).open(path)
}

#[cfg(unix)]
fn copy_permissions(original: &Metadata, file: &File) -> io::Result<()> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    const ACCESS_BITS: u32 = 0o777;
    const GROUP_BITS: u32 = 0o070;
    const OTHER_BITS: u32 = 0o007;

    let mut mode = original.mode() & ACCESS_BITS;
    let has_same_group = file.metadata()?.gid() == original.gid()
        || fchown(file, None, Some(original.gid())).is_ok();
    if !has_same_group {
        // The group's permissions now apply to different users, who must not gain any access.
        let others_as_group = (mode & OTHER_BITS) << 3;
        mode &= !GROUP_BITS | others_as_group;
    }
    file.set_permissions(Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn create_private(path: &Path, _original: &Metadata) -> io::Result<File> {
    File::create_new(path)
}

#[cfg(not(unix))]
fn copy_permissions(original: &Metadata, file: &File) -> io::Result<()> {
    file.set_permissions(original.permissions())
}
