#include "ui/presets/preset_preview.h"

#include "core/base/text.h"
#include "ui/style/theme.h"

#include <QScrollBar>

namespace rackpanel::ui {
namespace {

/// Omits the number if there is a label, since the pane is narrow.
QString briefly(const DeviceConfig &device, LabelKind kind, int number)
{
    const QString label = device.label(kind, number);
    return label.isEmpty() ? device.mention(kind, number) : label;
}

QString briefValue(const Action &action, const DeviceConfig &device)
{
    const auto *route = std::get_if<Route>(&action);
    return route ? briefly(device, LabelKind::Input, route->input) : valueText(action, device);
}

QString briefDifference(const Difference &difference, const RackState &rack)
{
    const Change &change = difference.change;
    const DeviceConfig &device = *rack.config.device(change.device);
    const std::optional<Action> now = currentValue(change, rack);
    const QString text =
        PresetPreview::tr("%1: %2 → %3")
            .arg(change.isSetting() ? subjectText(change, device)
                                    : briefly(device, device.channelKind(), change.number),
                 now ? briefValue(*now, device) : difference.now,
                 briefValue(change.action, device));
    return printable(difference.lockReason.isEmpty()
                         ? text
                         : PresetPreview::tr("%1 (locked, so skipped)").arg(text));
}

} // namespace

PresetPreview::PresetPreview()
{
    setObjectName("preview");
    setAccessibleName(tr("What the preset would change"));
    setReadOnly(true);
    setFrameShape(NoFrame);
    viewport()->setAutoFillBackground(false);
    setUndoRedoEnabled(false);
    setTabChangesFocus(true);
    setFont(scaled(font(), 0.9));
}

void PresetPreview::showRecall(const Request &request, const RackState &rack)
{
    // Laying out thousands of lines would stall the window, and the grids show them all.
    constexpr qsizetype listed = 200;
    const QList<Difference> all = differences(netChanges(request), rack);

    QList<Line> lines;
    if (const std::optional<Sequence> &sequence = request.sequence) {
        lines.append({sequence->repeats ? tr("Steps, until stopped") : tr("Steps"), true});
        for (int number = 0; const Sequence::Step &step : sequence->steps.mid(0, listed))
            lines.append({printable(num(++number) + ". " + step.text)});
    }
    QString device;
    for (const Difference &difference : all.mid(0, listed)) {
        if (std::exchange(device, difference.change.device) != difference.change.device)
            lines.append({printable(rack.config.device(device)->title()), true});
        lines.append({briefDifference(difference, rack)});
    }
    if (lines.isEmpty())
        lines.append({tr("Nothing would change.")});
    if (all.size() > listed)
        lines.append({tr("And %1 more").arg(all.size() - listed), true});
    showLines(lines);
}

void PresetPreview::showLines(const QList<Line> &lines)
{
    if (std::exchange(m_lines, lines) == lines)
        return;

    const int scrolled = verticalScrollBar()->value();
    clear();
    QTextCursor cursor(document());
    cursor.beginEditBlock();
    for (const Line &line : lines) {
        QTextBlockFormat block;
        block.setTopMargin(line.isHeading ? 9 : 3);
        QTextCharFormat letters;
        letters.setFontWeight(line.isHeading ? QFont::Bold : QFont::Normal);
        if (!cursor.atStart())
            cursor.insertBlock(block);
        cursor.insertText(line.text, letters);
    }
    cursor.endEditBlock();
    verticalScrollBar()->setValue(scrolled);
}

} // namespace rackpanel::ui
