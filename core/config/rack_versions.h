#pragma once

#include "core/base/result.h"

#include <QDateTime>

/// The last good versions of a rack file, for when it is found empty or broken. Each function waits
/// for the disk. `rackPath` has no symlink in it.
namespace rackpanel {

struct RackVersion
{
    static constexpr int kept = 10;

    QString path;
    /// When it was first seen.
    QDateTime time;
    qsizetype devices = 0;

    /// "2027-03-14 19:30, 5 devices"
    QString toText() const;
};

/// Newest first. Any that cannot be read is left out.
QList<RackVersion> rackVersions(const QString &rackPath);
/// Does nothing if `bytes` equals the newest version.
Result<> keepRackVersion(const QString &rackPath, const QByteArray &bytes);
/// Replaces the rack file. Returns the path of a copy of the old file, unless that was empty.
Result<QString> restoreRackVersion(const QString &rackPath, const RackVersion &version);

} // namespace rackpanel
