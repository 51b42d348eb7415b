#pragma once

#include <QStringList>

namespace rackpanel {

/// Where a rack file is. Symlinks are followed once, so that the lock, the file and the ports
/// belong to the same rack even if a link is repointed meanwhile.
struct RackPath
{
    /// Absolute, with symlinks unresolved.
    QString named;
    /// With no symlink in it.
    QString file;

    /// The file need not exist yet.
    static RackPath of(const QString &path);

    /// The folder beside the file, preceded by the one beside `named` if that is elsewhere.
    QStringList presetFolders() const;
    /// Whether `named` leads somewhere else by now.
    bool isRepointed() const { return of(named).file != file; }
};

} // namespace rackpanel
