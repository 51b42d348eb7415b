#include "core/labels/label_file.h"

#include "core/base/csv.h"
#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/labels/hub_text.h"
#include "core/storage/file_image.h"
#include "core/storage/storage.h"

#include <QFileInfo>

#include <map>

namespace rackpanel {
namespace {

Result<LabelChange> changeFor(const LabelSheet::Entry &entry, const DeviceConfig &device)
{
    const LabelKind kind = entry.kind;
    if (device.count(kind) == 0)
        return Error{Text::tr("%1 is a %2, which has no %3.")
                         .arg(device.id, device.model->name, keyword(kind))};
    const int number = parseWholeNumber(entry.number).value_or(0);
    if (number < 1 || number > device.count(kind))
        return Error{Text::tr("%1 has no %2 \"%3\". The numbers go from 1 to %4.")
                         .arg(device.id, keyword(kind), entry.number, num(device.count(kind)))};
    return LabelChange{device.id, kind, number, device.ownLabel(kind, number), entry.label};
}

/// The one device that fits. If none does, the largest, since that gives the most useful error.
Result<QString> onlyDevice(const LabelSheet &sheet, const RackConfig &rack)
{
    const QStringList ids = devicesFitting(sheet, rack);
    if (ids.size() > 1)
        return Error{
            Text::tr("%1 names no device, and fits more than one. Add --device with one of: %2.")
                .arg(sheet.file, ids.join(", "))};
    if (ids.size() == 1)
        return ids.first();
    const QList<const DeviceConfig *> all = rack.devices();
    if (all.isEmpty())
        return Error{Text::tr("%1 cannot be used, since the rack has no devices.").arg(sheet.file)};
    const auto size = [&sheet](const DeviceConfig *device) {
        return device->count(sheet.entries.first().kind);
    };
    return std::ranges::max(all, {}, size)->id;
}

QByteArray exportBytes(const QString &csv)
{
    const QByteArray bytes = csv.toUtf8();
    return bytes.size() == csv.size() ? bytes : "\xEF\xBB\xBF" + bytes;
}

/// An empty file by which an export is known again. The sheet itself cannot tell, since people type
/// into exports.
QString exportMark(const QByteArray &bytes)
{
    return dataFolder() + "/exports/" + FileImage::digestOf(bytes);
}

} // namespace

Result<LabelSheet> readLabelSheet(const QByteArray &bytes, const QString &file,
                                  const QString &encoding)
{
    if (isWorkbook(bytes))
        return Error{Text::tr("%1 is a workbook. Save it as CSV, or copy a column and paste it "
                              "into a label in the window.")
                         .arg(file)};
    const Result<QString> text = decodeText(bytes, file, encoding);
    if (!text)
        return Error{Text::tr("%1 Save it as UTF-8, or name its encoding, as in --encoding "
                              "Windows-1252.")
                         .arg(text.error().text)};
    // Try tables first, since a label may contain a line that looks like a Videohub header.
    Result<LabelSheet> table = readLabelTables(*text, file);
    return !table && hasHubLabels(*text) ? readHubLabels(*text, file) : table;
}

QStringList devicesFitting(const LabelSheet &sheet, const RackConfig &rack)
{
    return rack.idsWhere([&sheet](const DeviceConfig &device) {
        return std::ranges::all_of(sheet.entries, [&device](const LabelSheet::Entry &entry) {
            return entry.device || changeFor(entry, device);
        });
    });
}

Result<QList<LabelChange>> labelChanges(const LabelSheet &sheet, const RackConfig &rack,
                                        const QString &device)
{
    const Result<QString> chosen =
        device.isEmpty() && sheet.needsDevice() ? onlyDevice(sheet, rack) : device;
    if (!chosen)
        return chosen.error();
    for (const auto &[line, texts] : sheet.extraTexts) {
        const auto isOther = [&](const QString &text) {
            return rack.resolve(text) && (*rack.resolve(text))->id != *chosen;
        };
        const auto other = std::ranges::find_if(texts, isOther);
        if (other != texts.end() && std::ranges::all_of(texts, [&rack](const QString &text) {
                return bool(rack.resolve(text));
            }))
            return Error{
                Text::tr(
                    R"(%1, line %2: the file names "%3" where that does not count, and all of it would go to %4. Name devices in a column "device".)")
                    .arg(sheet.file, num(line), *other, *chosen)};
    }
    QList<LabelChange> changes;
    std::map<std::tuple<QString, LabelKind, int>, const LabelSheet::Entry *> seen;
    for (const LabelSheet::Entry &entry : sheet.entries) {
        const Result<const DeviceConfig *> found = rack.resolve(entry.device.value_or(*chosen));
        const Result<LabelChange> change = found ? changeFor(entry, **found) : found.error();
        if (!change)
            return Error{
                Text::tr("%1, line %2: %3").arg(sheet.file, num(entry.line), change.error().text)};
        const auto [earlier, isNew] =
            seen.try_emplace({change->device, change->kind, change->number}, &entry);
        if (!isNew && earlier->second->label != change->to)
            return Error{Text::tr("%1, line %2: %3 %4 of %5 has another label on line %6.")
                             .arg(sheet.file, num(entry.line), keyword(change->kind),
                                  num(change->number), change->device, num(earlier->second->line))};
        // Reading makes every line end a line feed, which is no change to the label.
        if (isNew && withLineFeeds(change->from) != change->to)
            changes << *change;
    }
    return changes;
}

Result<QList<LabelChange>> parseLabels(const QByteArray &bytes, const QString &file,
                                       const RackConfig &rack, const QString &device,
                                       const QString &encoding)
{
    const Result<LabelSheet> sheet = readLabelSheet(bytes, file, encoding);
    return sheet ? labelChanges(*sheet, rack, device) : sheet.error();
}

Result<> applyLabels(const QList<LabelChange> &changes, RackConfig &rack)
{
    for (const LabelChange &change : changes) {
        DeviceConfig *device = rack.device(change.device);
        if (!device)
            return rack.resolve(change.device).error();
        device->setLabel(change.kind, change.number, change.to);
    }
    return {};
}

QString labelsToCsv(const QList<const DeviceConfig *> &devices)
{
    QString csv = toCsvLine({"device", "kind", "number", "label"});
    for (const DeviceConfig *device : devices) {
        for (const LabelKind kind : allLabelKinds) {
            for (int number = 1; number <= device->count(kind); ++number)
                csv += toCsvLine(
                    {device->id, keyword(kind), num(number), device->ownLabel(kind, number)});
        }
    }
    return csv;
}

Result<> writeLabelFile(const QString &path, const QString &csv)
{
    Result<> written = writeExport(path, exportBytes(csv));
    if (written)
        std::ignore = writeUnsynced(exportMark(exportBytes(csv)), {});
    return written;
}

bool isFreeForLabels(const QString &path, const QString &csv)
{
    if (const QFileInfo file(path); !file.isFile() || file.size() == 0)
        return true;
    const Result<QByteArray> bytes = readFile(path);
    return bytes && (*bytes == exportBytes(csv) || QFileInfo::exists(exportMark(*bytes)));
}

QString exportCaution(const QString &path)
{
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (!QStringList{"xlsx", "xlsm", "xlsb", "xls", "ods", "fods", "numbers"}.contains(suffix))
        return {};
    return Text::tr("%1 holds CSV, whatever its name says, and a spreadsheet may refuse it. Name "
                    "it .csv instead.")
        .arg(path);
}

} // namespace rackpanel
