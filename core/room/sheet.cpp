#include "core/room/sheet.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/model/recall.h"
#include "core/room/card_record.h"
#include "core/storage/storage.h"

namespace rackpanel {
namespace {

constexpr QLatin1String sheetFrame(R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="generator" content="Rackpanel">
<title>%1</title>
<style>
@page { margin: 14mm; }
body { max-width: 190mm; margin: auto; color: #000; background: #fff; font: 9pt/1.25 sans-serif; }
h1 { margin: 0; font-size: 18pt; }
h2 { margin: 12pt 0 3pt; font-size: 11pt; break-after: avoid; }
table { width: 100%; border-collapse: collapse; }
tr, table:not(:last-of-type) { break-inside: avoid; }
th, td { padding: 1.5pt 4pt; border: 0.5pt solid #888; text-align: left; vertical-align: top; }
td { white-space: pre-line; overflow-wrap: break-word; max-width: 110mm; }
th { background: #eee; white-space: nowrap; }
</style>
<h1>%1</h1><p>%2</p>
%3</html>
)");

using Rows = QList<QStringList>;

/// Every text passes through here, so that none becomes markup.
QString element(const QString &tag, const QString &text)
{
    const QString lines = textsOf(text.split('\n'), printable).join('\n');
    return QString("<%1>%2</%1>").arg(tag, lines.toHtmlEscaped());
}

/// A column that is empty in every row is left out, and so is a table with no row.
QString section(const QString &title, const QStringList &headers, const Rows &rows)
{
    const auto rowOf = [&](const QString &tag, const QStringList &cells) {
        QString html;
        for (qsizetype column = 0; column < headers.size(); ++column) {
            const auto isUsed = [column](const QStringList &row) { return !row[column].isEmpty(); };
            html += std::ranges::any_of(rows, isUsed) ? element(tag, cells[column]) : QString();
        }
        return "<tr>" + html + "</tr>\n";
    };
    if (rows.isEmpty())
        return {};
    return element("h2", title) + "\n<table><thead>" + rowOf("th", headers) + "</thead>\n"
           + textsOf(rows, std::bind_front(rowOf, "td")).join(QString()) + "</table>\n";
}

QString devicesSection(const RackConfig &rack)
{
    Rows rows;
    for (const LinkConfig &link : rack.links) {
        for (const DeviceConfig &device : link.devices) {
            const DeviceConfig *leader = rack.device(device.follows);
            const bool isSerial = portKind(link.port) == PortKind::Serial;
            rows.append(
                {device.title(), device.id, device.modelText(),
                 link.port + (isSerial ? Text::tr(", %1 baud").arg(link.format().baud) : QString()),
                 (device.model->dipText(device.machine) + '\n' + device.model->dipNote).trimmed(),
                 leader ? leader->title() : QString()});
        }
    }
    return section(Text::tr("Devices"),
                   {Text::tr("Name"), Text::tr("Id"), Text::tr("Model"), Text::tr("Port"),
                    Text::tr("DIP switches"), Text::tr("Follows")},
                   rows);
}

QString channelText(const DeviceConfig &device, int number)
{
    return device.ownLabel(device.channelKind(), number)
           + (device.locked.contains(number) ? Text::tr(" (locked)") : QString());
}

QString switcherSection(const DeviceConfig &device)
{
    Rows rows;
    for (int number = 1; number <= std::max(device.model->inputs, device.model->outputs);
         ++number) {
        const QString input = device.ownLabel(LabelKind::Input, number);
        if (const QString output = channelText(device, number); !(input + output).isEmpty())
            rows.append({num(number), input, output});
    }
    return section(device.title(), {Text::tr("No."), Text::tr("Input"), Text::tr("Output")}, rows);
}

QString cardSection(const DeviceConfig &card, const CardRecord &record)
{
    QMap<int, QString> delays;
    QMap<int, QString> modes;
    for (const Change &setting : CardRecord::changesFor(card.id, record.cards[card.id].toObject()))
        (setting.as<StoreDelay>() ? delays : modes)[setting.number] =
            valueText(setting.action, card);
    Rows rows;
    for (const int relay : k8090::allRelays.numbers()) {
        const Interlock *group = card.interlockOf(relay);
        rows.append(
            {num(relay), channelText(card, relay), delays.value(relay, Text::tr("not read")),
             modes.value(relay, Text::tr("not read")), card.actions.value(relay),
             group
                 ? Text::tr("not with %1, pause %2")
                       .arg(toText(group->relays - ChannelSet{relay}), formatFineTime(group->pause))
                 : QString(),
             card.limits.contains(relay) ? formatFineTime(card.limits[relay]) : QString()});
    }
    return section(card.title(),
                   {Text::tr("No."), Text::tr("Relay"), Text::tr("Delay"), Text::tr("Button"),
                    Text::tr("Button recalls"), Text::tr("Interlock"), Text::tr("Limit")},
                   rows);
}

/// One line for each device.
QString partsText(const QList<PresetPart> &parts, const RackConfig &rack)
{
    const auto lineOf = [&rack](const PresetPart &part) {
        const DeviceConfig *known = rack.device(part.device);
        if (!known)
            return Text::tr("%1: not in this rack").arg(part.device);
        const auto text = [known](const Change &change) {
            return subjectText(change, *known) + ": " + valueText(change.action, *known);
        };
        return known->title() + " – " + textsOf(toChanges(part), text).join("; ");
    };
    return textsOf(parts, lineOf).join('\n');
}

QString presetText(const Preset &preset, const RackConfig &rack)
{
    QStringList lines{partsText(preset.parts, rack)};
    for (int number = 0; const PresetStep &step : preset.steps)
        lines << num(++number) + ". "
                     + (step.parts.isEmpty() ? toText(step, rack) : partsText(step.parts, rack));
    if (preset.repeat)
        lines << Text::tr("Then it starts again.");
    if (!preset.doubts.isEmpty())
        lines << Text::tr("It is not recalled until its file is mended.");
    return lines.join('\n').trimmed();
}

QString presetsSection(const Room &room)
{
    Rows rows;
    for (const PresetIndex::Entry &entry : room.presets.entries())
        rows.append({entry.name, entry.place.group,
                     entry.preset ? presetText(*entry.preset, room.rack)
                                  : Text::tr("Its file cannot be read.")});
    return section(Text::tr("Presets"), {Text::tr("Name"), Text::tr("Group"), Text::tr("Sets")},
                   rows);
}

QString scheduleSection(const RackConfig &rack)
{
    QList<ScheduleEntry> entries = rack.schedule;
    std::ranges::stable_sort(entries, {}, &ScheduleEntry::timeText);
    Rows runs;
    for (const ScheduleEntry &entry : std::as_const(entries)) {
        QStringList conditions = entry.conditions();
        if (!entry.enabled || !entry.unclear.isEmpty())
            conditions.prepend(Text::tr("does not run"));
        runs.append({entry.timeText(), entry.recall, entry.daysText(), conditions.join(", ")});
    }
    Rows holidays;
    for (const Holiday &holiday : rack.holidays)
        holidays.append({holiday.from.toString(Qt::ISODate), holiday.until.toString(Qt::ISODate),
                         holiday.name});
    return section(Text::tr("Schedule"),
                   {Text::tr("At"), Text::tr("Recalls"), Text::tr("Days"), Text::tr("Conditions")},
                   runs)
           + section(Text::tr("Holidays"), {Text::tr("From"), Text::tr("Until"), Text::tr("Name")},
                     holidays);
}

} // namespace

bool isSheet(const QString &path)
{
    const Result<QByteArray> bytes = readFile(path);
    return bytes && bytes->contains(R"(<meta name="generator" content="Rackpanel">)");
}

Result<> writeSheet(const Room &room, const QString &path)
{
    if (Result<> reached = room.presets.checkReach(); !reached)
        return reached;
    const RackConfig &rack = room.rack;
    const CardRecord cards = CardRecord::read(room.path.file);
    QString body = devicesSection(rack);
    for (const DeviceConfig *device : rack.devices())
        body +=
            device->model->isSwitcher() ? switcherSection(*device) : cardSection(*device, cards);
    body += scheduleSection(rack) + presetsSection(room);
    const QString name = rack.name.isEmpty() ? Text::tr("Room sheet") : rack.name;
    const QString date = Text::tr("As of %1").arg(QDate::currentDate().toString(Qt::ISODate));
    return writeExport(
        path, QString(sheetFrame).arg(printable(name).toHtmlEscaped(), date, body).toUtf8());
}

} // namespace rackpanel
