#include "core/files/label_file.h"

#include "core/files/csv.h"
#include "core/files/encoding.h"
#include "core/files/storage.h"
#include "core/text.h"

#include <map>

namespace rackpanel {
namespace {

QStringList labelColumns()
{
    return {"device", "kind", "number", "label"};
}

Result<LabelChange> readLabelRow(const QStringList &cells, const RackConfig &rack)
{
    const Result<const DeviceConfig *> found = rack.resolve(cells[0]);
    if (!found)
        return found.error();
    const DeviceConfig &device = **found;
    const auto *kind = std::ranges::find_if(allLabelKinds, [&cells](LabelKind each) {
        return sameName(keyword(each), cells[1]) || sameName(keyword(each) + 's', cells[1]);
    });
    if (kind == allLabelKinds.end())
        return Error{
            Text::tr("\"%1\" is not a kind. Choose from: input, output, relay.").arg(cells[1])};
    if (device.count(*kind) == 0)
        return Error{Text::tr("%1 is a %2, which has no %3.")
                         .arg(device.id, device.model->name, keyword(*kind))};
    const int number = parseWholeNumber(cells[2]).value_or(0);
    if (number < 1 || number > device.count(*kind))
        return Error{Text::tr("%1 has no %2 \"%3\". The numbers go from 1 to %4.")
                         .arg(device.id, keyword(*kind), cells[2], num(device.count(*kind)))};
    return LabelChange{device.id, *kind, number, device.ownLabel(*kind, number), cells[3]};
}

} // namespace

Result<QList<LabelChange>> parseLabels(const QByteArray &bytes, const QString &file,
                                       const RackConfig &rack)
{
    const Result<QString> text = decodeText(bytes, file);
    const Result<QList<CsvRow>> rows = text ? readTable(*text, labelColumns(), file) : text.error();
    if (!rows)
        return rows.error();
    QList<LabelChange> changes;
    std::map<std::tuple<QString, LabelKind, int>, const CsvRow *> seen;
    for (const CsvRow &row : *rows) {
        const Result<LabelChange> change = readLabelRow(row.cells, rack);
        if (!change)
            return Error{Text::tr("%1, line %2: %3").arg(file, num(row.line), change.error().text)};
        const auto [earlier, isNew] =
            seen.try_emplace({change->device, change->kind, change->number}, &row);
        if (!isNew && earlier->second->cells[3] != change->to)
            return Error{Text::tr("%1, line %2: %3 %4 of %5 has another label on line %6.")
                             .arg(file, num(row.line), keyword(change->kind), num(change->number),
                                  change->device, num(earlier->second->line))};
        // Reading makes every line end a line feed, which is no change to the label.
        if (isNew && withLineFeeds(change->from) != change->to)
            changes << *change;
    }
    return changes;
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
    QString csv = toCsvLine(labelColumns());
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
    const QByteArray bytes = csv.toUtf8();
    return writeExport(path, bytes.size() == csv.size() ? bytes : "\xEF\xBB\xBF" + bytes);
}

} // namespace rackpanel
