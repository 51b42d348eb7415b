#include "ui/automation/week_view.h"

#include "core/base/text.h"
#include "core/config/rack_config.h"
#include "core/model/schedule_state.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/plain_text.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace rackpanel::ui {

namespace {

constexpr int daysShown = 7;
constexpr int markRadius = 4;

QFont labelFont(const QWidget &view)
{
    return scaled(view.font(), 0.9);
}

int lineHeight(const QWidget &view)
{
    return QFontMetrics(labelFont(view)).height();
}

int dayColumnWidth(const QWidget &view)
{
    return view.fontMetrics().averageCharWidth() * 16;
}

} // namespace

QString WeekView::Run::text() const
{
    return remark.isEmpty() ? label : QString("%1 (%2)").arg(label, remark);
}

WeekView::WeekView()
{
    setObjectName("week");
    setAccessibleName(tr("The coming week"));
}

void WeekView::setSchedule(const RackConfig &rack, const ScheduleState &state,
                           const QStringList &faults)
{
    const QDateTime now = state.now();
    m_now = {now.time().hour(), now.time().minute(), now.time().second()};
    m_days.clear();
    QStringList spoken;
    for (QDate date = now.date(); m_days.size() < daysShown; date = date.addDays(1)) {
        Day &day = m_days.emplaceBack(Day{date});
        if (const Holiday *holiday = holidayOn(date, rack.holidays))
            day.holiday = holiday->name.isEmpty() ? tr("Holiday") : printable(holiday->name);
        for (int index = 0; index < rack.schedule.size(); ++index) {
            const ScheduleEntry &entry = rack.schedule[index];
            const bool yieldsToHoliday = entry.onHolidays == ScheduleEntry::OnHolidays::Skip;
            if (!entry.enabled
                || !(yieldsToHoliday ? entry.isPlannedFor(date) : entry.fallsOn(date)))
                continue;
            // The next run may have been postponed.
            const QDateTime next = state.entries.value(index).next.value_or(QDateTime());
            const TimeOfDay at =
                next.date() == date && !entry.at.isEndOfDay()
                    ? TimeOfDay(next.time().hour(), next.time().minute(), next.time().second())
                    : entry.at;
            Run &run = day.runs.emplaceBack(Run{index, at, Outlook::Skipped,
                                                localTimeText(at) + ' ' + printable(entry.recall)});
            if (!entry.fallsOn(date))
                run.remark = tr("skipped: holiday");
            else if (state.entries.value(index).skipped.contains(date))
                run.remark = tr("skipped by hand");
            else if (date == now.date() && at <= m_now)
                run.outlook = Outlook::Past;
            else if (state.paused)
                run.remark = tr("skipped: paused");
            else if (run.remark = printable(faults.value(index)); run.remark.isEmpty())
                run.outlook = Outlook::Runs;
            else
                run.outlook = Outlook::Fails;
        }
        std::ranges::stable_sort(day.runs, {}, &Run::at);
        QStringList texts = day.holiday.isEmpty() ? QStringList() : QStringList{day.holiday};
        for (const Run &run : std::as_const(day.runs))
            texts << run.text();
        spoken << longDateText(date) + ": " + texts.join("; ");
    }
    setAccessibleDescription(spoken.join('\n'));
    update();
}

void WeekView::setCurrentEntry(int entry)
{
    m_current = entry;
    update();
}

QSize WeekView::sizeHint() const
{
    return {700, (2 * lineHeight(*this) + 6) * (daysShown + 1)};
}

QSize WeekView::minimumSizeHint() const
{
    return {400, (lineHeight(*this) + 5) * (daysShown + 2)};
}

QRect WeekView::rowRect(int row) const
{
    // The hours are above the rows, and the legend is below them.
    const int margin = lineHeight(*this) + 4;
    const int rowHeight = (height() - 2 * margin) / daysShown;
    return {0, margin + row * rowHeight, width(), rowHeight - 2};
}

int WeekView::xOf(TimeOfDay time) const
{
    const int left = dayColumnWidth(*this) + 2 * markRadius;
    return left + (width() - left - 3 * markRadius) * time.seconds() / TimeOfDay(24, 0).seconds();
}

QList<WeekView::Place> WeekView::placesIn(int row) const
{
    const QRect area = rowRect(row);
    const QFontMetrics metrics(labelFont(*this));
    const int lanes = std::max(1, area.height() / metrics.height());
    const int laneHeight = area.height() / lanes;
    QList<int> freeFrom(lanes, dayColumnWidth(*this));
    QList<Place> places;
    for (const Run &run : m_days[row].runs) {
        const int x = xOf(run.at);
        const int wanted = std::min(metrics.horizontalAdvance(run.label) + 2, width() / 4);
        const int left = x + 2 * markRadius + wanted <= width() ? x + 2 * markRadius
                                                                : x - 2 * markRadius - wanted;
        auto lane = std::ranges::find_if(
            freeFrom, [&](int free) { return free <= std::min(left, x - markRadius); });
        const bool hasRoom = lane != freeFrom.end();
        if (!hasRoom)
            lane = std::ranges::min_element(freeFrom);
        const int top = area.top() + static_cast<int>(lane - freeFrom.begin()) * laneHeight;
        // A mark must stand at its time, so an earlier label gives way to it.
        for (Place &earlier : places) {
            if (earlier.label.top() == top && earlier.label.right() > x - 2 * markRadius)
                earlier.label.setRight(x - 2 * markRadius);
        }
        const bool isLabelled = hasRoom || left > x;
        places.append({&run,
                       {x, top + laneHeight / 2},
                       isLabelled ? QRect(left, top, wanted, laneHeight) : QRect()});
        *lane = std::max(x + 2 * markRadius, isLabelled ? left + wanted + markRadius : 0);
    }
    // Where one lane is enough, it takes the middle of the row.
    const auto isInFirstLane = [&](const Place &each) {
        return each.mark.y() < area.top() + laneHeight;
    };
    const QPoint shift(
        0, std::ranges::all_of(places, isInFirstLane) ? (area.height() - laneHeight) / 2 : 0);
    for (Place &place : places)
        place = {place.run, place.mark + shift, place.label.translated(shift)};
    return places;
}

QList<const WeekView::Run *> WeekView::runsAt(QPoint point) const
{
    QList<const Run *> runs;
    for (int row = 0; row < m_days.size(); ++row) {
        for (const Place &place : rowRect(row).contains(point) ? placesIn(row) : QList<Place>()) {
            if ((place.label.isValid() && place.label.contains(point))
                || (place.mark - point).manhattanLength() <= 3 * markRadius)
                runs << place.run;
        }
    }
    return runs;
}

bool WeekView::event(QEvent *event)
{
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto *help = static_cast<QHelpEvent *>(event);
    QStringList lines;
    for (const Run *run : runsAt(help->pos()))
        lines << toolTipText(run->text());
    QToolTip::showText(help->globalPos(), lines.join('\n'), this);
    return true;
}

void WeekView::mousePressEvent(QMouseEvent *event)
{
    if (const QList<const Run *> runs = runsAt(event->pos()); !runs.isEmpty())
        emit entryClicked(runs.first()->entry);
}

void WeekView::paintEvent(QPaintEvent *)
{
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    paintAxis(painter);
    for (int row = 0; row < m_days.size(); ++row)
        paintDay(painter, row);
    paintLegend(painter);
}

void WeekView::paintAxis(QPainter &painter) const
{
    const Theme theme(palette());
    for (int row = 0; row < m_days.size(); ++row)
        paintCard(painter, rowRect(row),
                  m_days[row].holiday.isEmpty() ? theme.surface
                                                : blend(theme.surface, theme.staged, 0.16F));
    for (int hour = 0; hour < 24; hour += 3) {
        const int x = xOf({hour, 0});
        painter.fillRect(x, rowRect(0).top(), 1, rowRect(daysShown - 1).bottom() - rowRect(0).top(),
                         blend(theme.surface, theme.line, 0.6F));
        paintElided(painter, {x - 50, 0, 100, lineHeight(*this)}, localTimeText({hour, 0}),
                    labelFont(*this), theme.muted, Qt::AlignHCenter);
    }
    painter.fillRect(xOf(m_now) - 1, rowRect(0).top(), 2, rowRect(0).height(), theme.accent);
}

void WeekView::paintDay(QPainter &painter, int row) const
{
    const Theme theme(palette());
    const Day &day = m_days[row];
    const QRect heading(8, rowRect(row).top(), dayColumnWidth(*this) - 8, rowRect(row).height());
    const bool namesHoliday = !day.holiday.isEmpty() && heading.height() >= 2 * lineHeight(*this);
    const int half = namesHoliday ? heading.height() / 2 : 0;
    paintElided(painter, heading.adjusted(0, 0, 0, -half),
                shortDateText(day.date) + (day.holiday.isEmpty() || namesHoliday ? "" : " *"),
                scaled(font(), 0.9, row == 0 ? QFont::DemiBold : QFont::Normal), theme.text);
    if (namesHoliday)
        paintElided(painter, heading.adjusted(0, half, 0, 0), day.holiday, scaled(font(), 0.8),
                    theme.staged);

    for (const auto &[run, mark, label] : placesIn(row)) {
        if (run->entry == m_current)
            paintCard(painter,
                      QRect(mark - QPoint(8, 7), QSize(16, 15))
                          .united(label.isValid() ? label.adjusted(-3, 0, 2, 0) : QRect()),
                      blend(theme.surface, theme.accent, 0.2F));
        paintMark(painter, mark, run->outlook);
        QFont face = labelFont(*this);
        face.setStrikeOut(run->outlook == Outlook::Skipped);
        if (label.isValid())
            paintElided(painter, label, run->label, face,
                        run->outlook == Outlook::Runs    ? theme.text
                        : run->outlook == Outlook::Fails ? theme.failed
                                                         : theme.muted);
    }
}

void WeekView::paintMark(QPainter &painter, QPoint centre, Outlook outlook) const
{
    const Theme theme(palette());
    if (outlook == Outlook::Fails) {
        painter.setPen(QPen(theme.failed, 2));
        for (const QPoint corner :
             {QPoint(markRadius, markRadius), QPoint(markRadius, -markRadius)})
            painter.drawLine(centre - corner, centre + corner);
        return;
    }
    const QColor colour = outlook == Outlook::Runs ? theme.live : theme.muted;
    const int radius = outlook == Outlook::Past ? markRadius / 2 : markRadius;
    painter.setPen(QPen(colour, 1.5));
    painter.setBrush(outlook == Outlook::Skipped ? QBrush() : QBrush(colour));
    painter.drawEllipse(centre, radius, radius);
}

void WeekView::paintLegend(QPainter &painter) const
{
    const Theme theme(palette());
    QRect rest(xOf({0, 0}), height() - lineHeight(*this), width(), lineHeight(*this));
    for (const auto &[outlook, text] :
         {std::pair(Outlook::Runs, tr("will run")), std::pair(Outlook::Skipped, tr("skipped")),
          std::pair(Outlook::Fails, tr("cannot run")), std::pair(Outlook::Past, tr("past"))}) {
        paintMark(painter, {rest.left(), rest.center().y()}, outlook);
        paintElided(painter, rest.adjusted(2 * markRadius, 0, 0, 0), text, labelFont(*this),
                    theme.muted);
        rest.setLeft(rest.left() + QFontMetrics(labelFont(*this)).horizontalAdvance(text)
                     + 8 * markRadius);
    }
    paintCard(painter, QRect(rest.left() - 6, rest.top() + 2, 12, rest.height() - 4),
              blend(theme.surface, theme.staged, 0.3F));
    paintElided(painter, rest.adjusted(3 * markRadius, 0, 0, 0), tr("holiday"), labelFont(*this),
                theme.muted);
}

} // namespace rackpanel::ui
