#include "ui/monitor/activity_view.h"

#include "ui/controller/window_controller.h"
#include "ui/monitor/log_view.h"
#include "ui/widgets/plain_text.h"

#include <QVBoxLayout>

namespace rackpanel::ui {

ActivityView::ActivityView(const WindowController &controller)
    : m_controller(controller),
      m_model(new LogModel({tr("Time"), tr("By"), tr("What")}, Activity::kept, this))
{
    auto *column = new QVBoxLayout(this);
    column->setContentsMargins(8, 2, 8, 2);
    column->setSpacing(2);
    column->addWidget(
        new LogView(m_model, tr("Activity"), {"0000-00-00 00:00:00", QString(32, 'n')}));
    column->addWidget(
        new PlainLabel(tr("Earlier activity is in %1").arg(controller.seat().logPath()),
                       &Theme::muted, PlainLabel::Overflow::Elide));
    for (const Activity &activity : controller.seat().activity())
        append(activity);
    connect(&controller.seat(), &Seat::activityAdded, this, &ActivityView::append);
}

void ActivityView::append(const Activity &activity)
{
    m_model->append({{activity.time.toString("yyyy-MM-dd HH:mm:ss"),
                      m_controller.nameOf(activity.by), activity.text},
                     activity.isTrouble()});
}

} // namespace rackpanel::ui
