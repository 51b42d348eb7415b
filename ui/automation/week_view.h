#pragma once

#include "core/config/schedule_entry.h"

#include <QDateTime>
#include <QWidget>

namespace rackpanel {
struct RackConfig;
struct ScheduleState;
} // namespace rackpanel

namespace rackpanel::ui {

/// The schedule's runs in the seven days from today, one row for each day.
class WeekView : public QWidget
{
    Q_OBJECT

public:
    WeekView();

    /// `faults` says for each entry why it cannot run, or is empty.
    void setSchedule(const RackConfig &rack, const ScheduleState &state, const QStringList &faults);
    /// Emphasises the runs of one entry; -1 for none.
    void setCurrentEntry(int entry);

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override;

signals:
    void entryClicked(int entry);

protected:
    bool event(QEvent *event) override;
    void paintEvent(QPaintEvent *event) override;
    void mousePressEvent(QMouseEvent *event) override;

private:
    enum class Outlook { Runs, Past, Skipped, Fails };

    struct Run
    {
        int entry = 0;
        TimeOfDay at;
        Outlook outlook = Outlook::Runs;
        /// "08:30 Power up"
        QString label;
        /// Why it does not run.
        QString remark;

        QString text() const;
    };

    struct Day
    {
        QDate date;
        /// Empty unless it is a holiday.
        QString holiday;
        QList<Run> runs;
    };

    /// Where a run is drawn. The label's rectangle is empty if there is no room for it.
    struct Place
    {
        const Run *run;
        QPoint mark;
        QRect label;
    };

    QRect rowRect(int row) const;
    int xOf(TimeOfDay time) const;
    QList<Place> placesIn(int row) const;
    QList<const Run *> runsAt(QPoint point) const;
    void paintAxis(QPainter &painter) const;
    void paintDay(QPainter &painter, int row) const;
    void paintMark(QPainter &painter, QPoint centre, Outlook outlook) const;
    void paintLegend(QPainter &painter) const;

    QList<Day> m_days;
    TimeOfDay m_now;
    int m_current = -1;
};

} // namespace rackpanel::ui
