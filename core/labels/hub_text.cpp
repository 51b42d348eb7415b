#include "core/labels/hub_text.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace rackpanel {
namespace {

constexpr QLatin1String inputsHeader("INPUT LABELS:");
constexpr QLatin1String outputsHeader("OUTPUT LABELS:");
constexpr QLatin1String routesHeader("VIDEO OUTPUT ROUTING:");

struct HubLine
{
    int line = 0;
    QString text;
};

/// By the number that the device would have, counted from 1.
using HubTable = QMap<int, HubLine>;

bool hasHubBlock(const QString &text, QLatin1String header)
{
    return std::ranges::any_of(text.split('\n'), [header](const QString &line) {
        return line.trimmed().compare(header, Qt::CaseInsensitive) == 0;
    });
}

/// All blocks under that header. A later one is a change that the hub has reported, and wins.
Result<HubTable> readHubTable(const QString &text, QLatin1String header, const QString &file)
{
    static const QRegularExpression entry(R"(^(\d{1,6})(?:\s+(.*))?$)");
    static const QRegularExpression anyHeader("^[A-Za-z][A-Za-z0-9 ]*:$");
    HubTable table;
    bool isInside = false;
    int number = 0;
    for (const QString &raw : text.split('\n')) {
        const QString line = raw.trimmed();
        const QRegularExpressionMatch match = entry.match(line);
        ++number;
        if (anyHeader.match(line).hasMatch() || line == "ACK" || line == "NAK")
            isInside = line.compare(header, Qt::CaseInsensitive) == 0;
        else if (isInside && match.hasMatch())
            table[match.captured(1).toInt() + 1] = {number, match.captured(2)};
        else if (isInside && !line.isEmpty())
            return Error{
                Text::tr(
                    R"(%1, line %2: under "%3", a line must be a number, a space and its value.)")
                    .arg(file, num(number), header)};
    }
    return table;
}

/// Rackpanel's hub adds "Off" and "Unknown" after the real inputs. Returns Off's number, or 0.
int offNumber(const HubTable &inputs)
{
    const int last = inputs.isEmpty() ? 0 : inputs.lastKey();
    return inputs.value(last).text == "Unknown" && inputs.value(last - 1).text == "Off" ? last - 1
                                                                                        : 0;
}

/// Returns a preset with one part, whose device is not set yet.
Result<Preset> readHubRoutes(const QByteArray &bytes, const QString &file)
{
    const Result<QString> text = decodeText(bytes, file);
    const Result<HubTable> routes = text ? readHubTable(*text, routesHeader, file) : text.error();
    const Result<HubTable> inputs =
        routes ? readHubTable(*text, inputsHeader, file) : routes.error();
    if (!inputs)
        return inputs.error();
    const int off = offNumber(*inputs);
    Preset preset{.name = file == "-" ? Text::tr("Videohub routes")
                                      : QFileInfo(file).completeBaseName(),
                  .parts = {{}}};
    for (const auto &[output, entry] : routes->asKeyValueRange()) {
        const std::optional<int> index = parseWholeNumber(entry.text);
        if (!index || *index > 999'999)
            return Error{Text::tr("%1, line %2: \"%3\" is not an input's number.")
                             .arg(file, num(entry.line), entry.text)};
        if (*index < 0 || (off > 0 && *index == off))
            preset.warnings << Text::tr(
                                   "%1, line %2: output %3 has no known input, and is left out.")
                                   .arg(file, num(entry.line), num(output));
        else
            preset.parts.first().routes[output] = *index + 1 == off ? offInput : *index + 1;
    }
    if (preset.parts.first().isEmpty())
        return Error{Text::tr("%1 has no routes.").arg(file)};
    return preset;
}

bool canMake(const PresetPart &part, const DeviceConfig &device)
{
    return part.routes.lastKey() <= device.model->outputs
           && std::ranges::max(part.routes.values()) <= device.model->inputs;
}

} // namespace

bool hasHubLabels(const QString &text)
{
    return hasHubBlock(text, inputsHeader) || hasHubBlock(text, outputsHeader);
}

Result<LabelSheet> readHubLabels(const QString &text, const QString &file)
{
    LabelSheet sheet{file};
    for (const auto &[kind, header] :
         {std::pair(LabelKind::Input, inputsHeader), {LabelKind::Output, outputsHeader}}) {
        const Result<HubTable> table = readHubTable(text, header, file);
        if (!table)
            return table.error();
        const int off = kind == LabelKind::Input ? offNumber(*table) : 0;
        for (const auto &[number, entry] : table->asKeyValueRange()) {
            if (off == 0 || number < off)
                sheet.entries.append({entry.line, std::nullopt, kind, num(number), entry.text});
        }
    }
    return sheet;
}

bool isHubText(const QByteArray &bytes)
{
    const Result<QString> text = decodeText(bytes, {});
    return text && (hasHubBlock(*text, routesHeader) || hasHubLabels(*text))
           && !parseJson(bytes, {});
}

QStringList switchersFitting(const QByteArray &bytes, const RackConfig &rack)
{
    const Result<Preset> preset = readHubRoutes(bytes, {});
    return rack.idsWhere([&preset](const DeviceConfig &each) {
        return preset && canMake(preset->parts.first(), each);
    });
}

Result<Preset> presetOfHubText(const QByteArray &bytes, const QString &file, const RackConfig &rack,
                               const QString &device)
{
    Result<Preset> preset = readHubRoutes(bytes, file);
    if (!preset)
        return preset;
    PresetPart &part = preset->parts.first();
    const QStringList ids = device.isEmpty() ? switchersFitting(bytes, rack) : QStringList{device};
    if (ids.size() > 1)
        return Error{Text::tr("%1 fits more than one switcher. Add --device with one of: %2.")
                         .arg(file, ids.join(", "))};
    const DeviceConfig *chosen = rack.device(ids.value(0));
    if (!chosen || !canMake(part, *chosen))
        return Error{Text::tr("%1 needs a switcher with %2 inputs and %3 outputs, and %4.")
                         .arg(file, num(std::ranges::max(part.routes.values())),
                              num(part.routes.lastKey()),
                              chosen ? Text::tr("%1 is a %2").arg(chosen->id, chosen->model->name)
                                     : Text::tr("the rack has none"))};
    part.device = chosen->id;
    return preset;
}

} // namespace rackpanel
