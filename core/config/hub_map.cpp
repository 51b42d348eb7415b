#include "core/config/hub_map.h"

#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"

#include <QSet>

namespace rackpanel {
namespace {

QString firstOf(const QString &text, qsizetype count)
{
    return text.left(count < text.size() && text[count].isLowSurrogate() ? count - 1 : count);
}

} // namespace

QByteArray hubLabel(const QString &text, const QString &suffix)
{
    constexpr qsizetype maxBytes = 47;
    const QByteArray tail = suffix.toUtf8();
    QByteArray label = printable(text).simplified().toUtf8();
    qsizetype size = std::min(label.size(), maxBytes - tail.size());
    while (size < label.size() && (label.at(size) & 0xC0) == 0x80)
        --size;
    QString mended = QString::fromUtf8(label.first(size));
    while (mended.endsWith(':') || mended.endsWith(' '))
        mended.chop(1);
    mended = (mended + suffix).trimmed();
    for (qsizetype at = 0; (at = mended.indexOf("END PRELUDE", at, Qt::CaseInsensitive)) >= 0;)
        mended[at + 3] = '-';
    return mended.toUtf8();
}

HubMap::HubMap(const RackConfig &rack, const QStringList &devices)
{
    QSet<QString> taken;
    QHash<QString, int> clashes;
    for (const QString &id : devices) {
        const DeviceConfig *device = rack.device(id);
        if (!device || !device->model->isSwitcher())
            continue;
        const Model &model = *device->model;
        m_ranges[device->id] = {static_cast<int>(m_inputs.size()),
                                static_cast<int>(m_outputs.size()), &model};
        // Only later switchers get a suffix: some clients route by label, so labels must be stable.
        const auto uniquePort = [&](int number, const QString &text) {
            QByteArray label = hubLabel(text);
            if (taken.contains(nameKey(label)) && m_ranges.size() > 1)
                label = hubLabel(text, " (" + hubLabel(firstOf(device->title(), 10)) + ')');
            for (int &clash = clashes[text]; taken.contains(nameKey(label));)
                label = hubLabel(text, " (" + num(++clash + 1) + ')');
            taken.insert(nameKey(label));
            return Port{device->id, number, label};
        };
        const auto labelOr = [device](LabelKind kind, int number, const QString &fallback) {
            const QString label = device->label(kind, number);
            return hubLabel(label).isEmpty() ? fallback : label;
        };
        const QList<Port> extra{uniquePort(offInput, "Off"), uniquePort(unknownInput, "Unknown")};
        for (int input = 1; input <= model.inputs; ++input)
            m_inputs << uniquePort(input, labelOr(LabelKind::Input, input, "Input " + num(input)));
        m_inputs << extra;
        for (int output = 1; output <= model.outputs; ++output)
            m_outputs << Port{device->id, output,
                              hubLabel(labelOr(LabelKind::Output, output,
                                               hubLabel(device->title(), ' ' + num(output))))};
    }
}

int HubMap::inputIndex(const QString &device, int input) const
{
    const Range range = m_ranges.value(device);
    return range.firstInput + (input > 0 ? input - 1 : range.model->inputs - input);
}

QList<int> HubMap::outputIndexes(const QString &device) const
{
    const Range range = m_ranges.value(device);
    QList<int> indexes(range.model ? range.model->outputs : 0);
    std::iota(indexes.begin(), indexes.end(), range.firstOutput);
    return indexes;
}

bool HubMap::hasSameNumbers(const HubMap &other) const
{
    return m_ranges == other.m_ranges;
}

} // namespace rackpanel
