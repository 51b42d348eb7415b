#pragma once

#include <QStringList>

namespace rackpanel {

/// Where a rack file is. Symlinks are followed once, so that the lock, the file and the ports
/// belong to the same rack even if a link is repointed meanwhile.
struct RackPath
{
    /// Absolute, and otherwise as it was spelt.
    QString named;
    /// With no symlink in it.
    QString file;

    /// It need not exist yet.
    static RackPath of(const QString &path);

    /// The folder beside the file, and before it the one beside a symlink that lies elsewhere.
    QStringList presetFolders() const;
    /// Whether `named` leads somewhere else by now.
    bool isRepointed() const { return of(named).file != file; }
};

} // namespace rackpanel
