#include "ui/monitor/activity_view.h"

#include "core/rack/activity_log.h"
#include "ui/monitor/log_view.h"
#include "ui/widgets/plain_text.h"

#include <QVBoxLayout>

namespace rackpanel::ui {

ActivityView::ActivityView(const ActivityLog &log)
    : m_model(new LogModel({tr("Time"), tr("By"), tr("What")}, ActivityLog::capacity, this))
{
    auto *column = new QVBoxLayout(this);
    column->setContentsMargins(8, 2, 8, 2);
    column->setSpacing(2);
    column->addWidget(
        new LogView(m_model, tr("Activity"), {"0000-00-00 00:00:00", QString(32, 'n')}));
    column->addWidget(new PlainLabel(tr("Earlier activity is in %1").arg(log.path()), &Theme::muted,
                                     PlainLabel::Overflow::Elide));
    for (const Activity &activity : log.entries())
        append(activity);
    connect(&log, &ActivityLog::added, this, &ActivityView::append);
}

void ActivityView::append(const Activity &activity)
{
    m_model->append({{activity.time.toString("yyyy-MM-dd HH:mm:ss"), activity.by, activity.text},
                     activity.isTrouble()});
}

} // namespace rackpanel::ui
