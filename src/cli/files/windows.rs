//! What only Windows needs: a form for long paths, and telling that another program holds a file.

use std::io;
use std::path::{Component, Path, PathBuf, Prefix};

/// Windows refuses an ordinary path of this length or more.
const MAX_PATH: usize = 260;
/// A temporary file's name may be longer than that of the file it replaces, by less than this.
const TEMPORARY_NAME_LENGTH: usize = 32;

const ERROR_SHARING_VIOLATION: i32 = 32;
const ERROR_LOCK_VIOLATION: i32 = 33;
const ERROR_USER_MAPPED_FILE: i32 = 1224;

/// Returns a long path in the form `\\?\C:\...`, which has no limit, and any other path unchanged.
///
/// The standard library does this by itself, but `tempfile` calls Windows directly to rename.
pub fn without_length_limit(file: &Path) -> PathBuf {
    if cfg!(windows)
        && let Ok(absolute) = std::path::absolute(file)
        && absolute.as_os_str().len() + TEMPORARY_NAME_LENGTH >= MAX_PATH
        && let Some(verbatim) = to_verbatim(&absolute)
    {
        return verbatim;
    }
    file.into()
}

/// Rewrites an absolute path on a drive or a network share. `fs::canonicalize` gives the same form,
/// but fails on some virtual drives.
fn to_verbatim(absolute: &Path) -> Option<PathBuf> {
    let mut components = absolute.components();
    let Component::Prefix(prefix) = components.next()? else { return None };
    let mut verbatim = match prefix.kind() {
        Prefix::Disk(letter) => PathBuf::from(format!(r"\\?\{}:", char::from(letter))),
        Prefix::UNC(server, share) => {
            PathBuf::from(format!(r"\\?\UNC\{}\{}", server.to_str()?, share.to_str()?))
        }
        _ => return None,
    };
    verbatim.extend(components);
    Some(verbatim)
}

/// Returns whether an error means that another program has the file open.
pub fn is_in_use(error: &io::Error) -> bool {
    let codes = [ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION, ERROR_USER_MAPPED_FILE];
    cfg!(windows) && error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Returns the real cause of a failure to replace `file`.
///
/// Windows only says that access is denied when a file is open elsewhere. Asking for sole access
/// tells that from a lack of permission.
#[cfg(windows)]
pub fn cause_of_failed_rename(error: io::Error, file: &Path) -> io::Error {
    use std::os::windows::fs::OpenOptionsExt;

    if error.kind() == io::ErrorKind::PermissionDenied
        && let Err(cause) = std::fs::File::options().read(true).share_mode(0).open(file)
        && is_in_use(&cause)
    {
        return cause;
    }
    error
}

#[cfg(not(windows))]
pub fn cause_of_failed_rename(error: io::Error, _file: &Path) -> io::Error {
    error
}

// Wine does not enforce the limit, so the form of the path is checked here.
#[cfg(all(test, windows))]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn drives_and_shares_have_a_verbatim_form() {
        let verbatim = |path: &str| to_verbatim(path.as_ref()).map(PathBuf::into_os_string);
        assert_eq!(verbatim(r"C:\a\m.swf").unwrap(), r"\\?\C:\a\m.swf");
        assert_eq!(verbatim(r"\\pc\mods\a\m.swf").unwrap(), r"\\?\UNC\pc\mods\a\m.swf");
        assert_eq!(verbatim(r"\\?\C:\m.swf"), None);
    }

    #[test]
    fn only_long_paths_are_rewritten() {
        let root = tempfile::tempdir().unwrap();
        let short = root.path().join("m.swf");
        assert_eq!(without_length_limit(&short), short);

        let folder = root.path().join("a".repeat(120)).join("b".repeat(120));
        fs::create_dir_all(&folder).unwrap();
        let long = without_length_limit(&folder.join("m.swf"));
        assert!(long.to_str().unwrap().starts_with(r"\\?\"), "{long:?}");
        fs::write(long, "movie").unwrap();
        assert_eq!(fs::read(folder.join("m.swf")).unwrap(), b"movie");
    }
}
