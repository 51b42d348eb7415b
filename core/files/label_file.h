#pragma once

#include "core/files/rack_config.h"

namespace rackpanel {

struct LabelChange
{
    QString device;
    LabelKind kind = LabelKind::Input;
    int number = 0;
    QString from;
    QString to;
};

/// What the file would change in `rack`. One bad row is an error for the whole file.
Result<QList<LabelChange>> parseLabels(const QByteArray &bytes, const QString &file,
                                       const RackConfig &rack);
/// Has the shape of a RackEdit once `changes` is bound.
Result<> applyLabels(const QList<LabelChange> &changes, RackConfig &rack);

/// A row for every input, output and relay, labelled or not, so that it serves as a form.
QString labelsToCsv(const QList<const DeviceConfig *> &devices);
/// Adds the byte-order mark without which Excel misreads anything but ASCII. See writeExport().
Result<> writeLabelFile(const QString &path, const QString &csv);

} // namespace rackpanel
