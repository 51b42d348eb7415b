#include "ui/statusbar/last_result.h"

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QVBoxLayout>

namespace rackpanel::ui {

LastResult::LastResult(const WindowController &controller)
    : m_controller(controller),
      m_text(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide)),
      m_detail(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide))
{
    m_text->setObjectName("result");
    m_detail->setObjectName("resultDetail");
    m_detail->setFont(scaled(font(), 0.85));
    auto *column = createLayout<QVBoxLayout>(this, {6, 1, 0, 1}, 0);
    column->addWidget(m_text);
    column->addWidget(m_detail);
    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &LastResult::refresh);
    connect(&controller.seat(), &Seat::activityAdded, this, &LastResult::take);
}

void LastResult::take(const Activity &activity, bool isLiveChange)
{
    // What nobody has caused is no result.
    if (!isLiveChange || (activity.by.isEmpty() && !activity.isTrouble() && activity.number == 0))
        return;
    // A panel or a notice shows trouble, and an older success must not stand beside it.
    m_latest = activity.isTrouble() ? std::nullopt : std::optional(activity);
    if (!m_soon.isActive())
        m_soon.start(120);
}

void LastResult::refresh()
{
    QStringList details;
    if (m_latest) {
        Requester by = m_latest->by;
        // A note about a recall already names the preset.
        if (m_latest->kind == Activity::Kind::Note)
            by.via.clear();
        const bool isOwn = by.window != 0 && by.window == m_controller.seat().requester().window;
        details << m_latest->time.toString("HH:mm:ss")
                << (isOwn ? by.via : m_controller.nameOf(by));
        details.removeAll(QString());
    }
    m_text->setText(m_latest ? printable(m_latest->text) : QString());
    m_detail->setText(details.join(" · "));
}

} // namespace rackpanel::ui
