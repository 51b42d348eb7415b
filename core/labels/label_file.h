#pragma once

#include "core/labels/label_sheet.h"

namespace rackpanel {

struct LabelChange
{
    QString device;
    LabelKind kind = LabelKind::Input;
    int number = 0;
    QString from;
    QString to;
};

/// CSV in any of its layouts, or Videohub text. See decodeText() for `encoding`.
Result<LabelSheet> readLabelSheet(const QByteArray &bytes, const QString &file,
                                  const QString &encoding = {});
/// The ids of the devices that could take all the labels that name no device, as by idsWhere().
QStringList devicesFitting(const LabelSheet &sheet, const RackConfig &rack);
/// What the sheet would change in `rack`. One bad row is an error for all of it. `device` is for
/// labels that name none, and may be empty if only one fits.
Result<QList<LabelChange>> labelChanges(const LabelSheet &sheet, const RackConfig &rack,
                                        const QString &device);
/// readLabelSheet(), then labelChanges().
Result<QList<LabelChange>> parseLabels(const QByteArray &bytes, const QString &file,
                                       const RackConfig &rack, const QString &device = {},
                                       const QString &encoding = {});
/// Has the shape of a RackEdit once `changes` is bound.
Result<> applyLabels(const QList<LabelChange> &changes, RackConfig &rack);

/// A row for every input, output and relay, labelled or not, so that it serves as a form.
QString labelsToCsv(const QList<const DeviceConfig *> &devices);
/// Adds the byte-order mark without which Excel misreads anything but ASCII. See writeExport().
Result<> writeLabelFile(const QString &path, const QString &csv);
/// Whether writeLabelFile() would lose nothing there: the file is absent, empty, or just as an
/// export has left it.
bool isFreeForLabels(const QString &path, const QString &csv);
/// Why other programs will misread CSV under that name; empty if they will not.
QString exportCaution(const QString &path);

} // namespace rackpanel
