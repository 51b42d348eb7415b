#include "ui/presets/sequence_timeline.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/config/rack_config.h"
#include "ui/widgets/plain_text.h"

#include <QPaintEvent>
#include <QPainter>

#include <cmath>

namespace rackpanel::ui {

using namespace std::chrono_literals;

SequenceTimeline::SequenceTimeline()
{
    setObjectName("timeline");
    setAccessibleName(tr("Time line"));
}

void SequenceTimeline::setSteps(const QList<QList<Sequence::Step>> &steps, const RackConfig &rack)
{
    m_spans.clear();
    m_rows.clear();
    m_length = 0;
    QList<Sequence::Step> all;
    std::chrono::milliseconds time{};
    for (int editorStep = 0; editorStep < steps.size(); ++editorStep) {
        for (const Sequence::Step &step : steps[editorStep]) {
            const std::chrono::milliseconds drawn = step.wait + step.within;
            const double width =
                drawn > 0ms ? 1.5 + std::log1p(std::chrono::duration<double>(drawn).count()) : 1;
            const QString label = step.within > 0ms
                                      ? tr("up to %1").arg(formatFineTime(step.within))
                                  : step.wait > 0ms ? formatFineTime(step.wait)
                                                    : QString();
            m_spans.append({editorStep, m_length, m_length + width, time, step.wait, label});
            m_length += width;
            time += step.wait;
            all << step;
        }
    }
    // Room to see the states that it ends in.
    m_length += std::max(1.0, m_length / 8);

    QHash<ChannelId, qsizetype> rowOf;
    for (qsizetype index = 0; index < all.size(); ++index) {
        for (const Change &change : all[index].named()) {
            const DeviceConfig *device = rack.device(change.device);
            if (!device || change.isSetting())
                continue;
            if (!rowOf.contains(change.channelId())) {
                rowOf[change.channelId()] = m_rows.size();
                const QString label = device->label(device->channelKind(), change.number);
                m_rows.append(
                    {printable(device->title() + ", "
                               + (label.isEmpty() ? subjectText(change, *device) : label)),
                     !device->model->isSwitcher()});
            }
            addChange(m_rows[rowOf[change.channelId()]], change, m_spans[index], *device);
        }
    }

    QStringList spoken;
    for (const Row &row : std::as_const(m_rows)) {
        spoken << row.name + ": " + textsOf(row.phases, &Phase::text).join(tr(", then "));
    }
    setAccessibleDescription(spoken.join('\n'));
    setMinimumHeight(static_cast<int>(m_rows.size() + 1) * rowHeight() + 6);
    update();
}

void SequenceTimeline::addChange(Row &row, const Change &change, const Span &span,
                                 const DeviceConfig &device) const
{
    // This change comes before the end of an earlier timer.
    row.phases.removeIf([&span](const Phase &phase) { return phase.from > span.from; });
    const auto *route = change.as<Route>();
    const QString label = route ? device.label(LabelKind::Input, route->input) : QString();
    row.phases.append({span.from, !change.switchesOff(),
                       printable(label.isEmpty() ? valueText(change.action, device) : label)});
    const auto *timer = change.as<StartTimer>();
    if (const double end = timer && timer->time ? placeOf(span.time + *timer->time) : m_length;
        end < m_length)
        row.phases.append({end, false, valueText(SwitchRelay{false}, device)});
}

double SequenceTimeline::placeOf(std::chrono::milliseconds time) const
{
    for (const Span &span : m_spans) {
        if (span.wait > 0ms && time > span.time && time <= span.time + span.wait)
            return std::lerp(span.from, span.to, 1.0 * (time - span.time) / span.wait);
    }
    return m_length;
}

void SequenceTimeline::setCurrentStep(int step)
{
    m_current = step;
    update();
}

int SequenceTimeline::nameWidth() const
{
    return width() / 4 + 20;
}

int SequenceTimeline::rowHeight() const
{
    return fontMetrics().height() + 5;
}

int SequenceTimeline::xOf(double place) const
{
    return nameWidth() + qRound((width() - nameWidth() - 8) * place / m_length);
}

void SequenceTimeline::paintEvent(QPaintEvent *event)
{
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const Theme theme(palette());
    painter.fillRect(rect(), theme.surface);
    if (m_rows.isEmpty()) {
        paintElided(painter, rect(), tr("The relays and routes of the steps will show here."),
                    font(), theme.muted, Qt::AlignHCenter);
        return;
    }
    for (qsizetype index = 0; index < m_spans.size(); ++index) {
        const Span &span = m_spans[index];
        const QRect column(xOf(span.from), 0, xOf(span.to) - xOf(span.from), height());
        if (span.editorStep == m_current)
            painter.fillRect(column, blend(theme.surface, theme.accent, 0.15F));
        painter.fillRect(column.left(), 0, 1, height(), theme.line);
        const bool isFirst = index == 0 || m_spans[index - 1].editorStep != span.editorStep;
        paintElided(painter, {column.left(), 2, column.width(), rowHeight()},
                    span.label.isEmpty() && isFirst ? num(span.editorStep + 1) + '.' : span.label,
                    scaled(font(), 0.85), theme.muted, Qt::AlignHCenter);
    }
    painter.fillRect(xOf(m_spans.last().to), 0, 1, height(), theme.line);
    const std::chrono::milliseconds total = m_spans.last().time + m_spans.last().wait;
    paintElided(painter, {8, 2, nameWidth() - 12, rowHeight()},
                tr("Waits of %1 in all").arg(formatFineTime(total)), scaled(font(), 0.85),
                theme.muted);
    for (int top = rowHeight() + 2; const Row &row : std::as_const(m_rows)) {
        if (top <= event->rect().bottom() && top + rowHeight() >= event->rect().top())
            paintRow(painter, row, top);
        top += rowHeight();
    }
}

void SequenceTimeline::paintRow(QPainter &painter, const Row &row, int top) const
{
    const Theme theme(palette());
    paintElided(painter, {8, top, nameWidth() - 12, rowHeight()}, row.name, scaled(font(), 0.9),
                theme.text, Qt::AlignLeft, Qt::ElideMiddle);
    // Until its first step, it stays as it was.
    const int middle = top + rowHeight() / 2;
    painter.setPen(QPen(theme.muted, 1, Qt::DotLine));
    painter.drawLine(xOf(0), middle, xOf(row.phases.first().from), middle);
    for (qsizetype index = 0; index < row.phases.size(); ++index) {
        const Phase &phase = row.phases[index];
        const int left = xOf(phase.from);
        const QRect bar(left, top + 2,
                        std::max(2, xOf(row.phases.value(index + 1, {m_length}).from) - left - 1),
                        rowHeight() - 4);
        const bool isLive = phase.isOn && row.isRelay;
        paintCard(painter, bar,
                  isLive       ? theme.live
                  : phase.isOn ? blend(theme.surface, theme.accent, 0.3F)
                               : theme.surface,
                  phase.isOn ? QPen(Qt::NoPen) : QPen(theme.muted));
        paintElided(painter, bar.adjusted(5, 0, -2, 0), phase.text, scaled(font(), 0.85),
                    isLive ? theme.onFill : theme.text);
    }
}

} // namespace rackpanel::ui
