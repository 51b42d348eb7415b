#include "ui/widgets/slip_guard.h"

#include <QApplication>
#include <QMouseEvent>
#include <QScroller>
#include <QWindow>

namespace rackpanel::ui {
namespace {

bool isByFinger(const QMouseEvent &event)
{
    return event.deviceType() == QInputDevice::DeviceType::TouchScreen;
}

bool isNear(QPointF a, QPointF b)
{
    return (a - b).manhattanLength() <= 2 * QApplication::startDragDistance();
}

} // namespace

SlipGuard::SlipGuard(QObject *parent) : QObject(parent)
{
    QCoreApplication::instance()->installEventFilter(this);
}

bool SlipGuard::eventFilter(QObject *watched, QEvent *event)
{
    // A window gets each event once, before any of its widgets.
    if (!watched->isWindowType() || !event->spontaneous())
        return false;
    auto &window = *static_cast<QWindow *>(watched);

    switch (event->type()) {
    case QEvent::TouchBegin:
        m_touchStopsScrolling =
            std::ranges::any_of(QScroller::activeScrollers(), [](const QScroller *scroller) {
                return scroller->state() == QScroller::Scrolling;
            });
        return false;
    case QEvent::MouseButtonPress: {
        const auto &press = *static_cast<QMouseEvent *>(event);
        m_dropping =
            hasLostItsTarget(window, press) || (isByFinger(press) && m_touchStopsScrolling);
        if (!m_dropping)
            remember(window, press);
        return m_dropping;
    }
    case QEvent::MouseButtonDblClick:
        return m_dropping;
    case QEvent::MouseButtonRelease: {
        const auto &release = *static_cast<QMouseEvent *>(event);
        if (std::exchange(m_dropping, false))
            return true;
        if (m_last)
            m_last->time = release.timestamp();
        return cancelIfSwiped(window, release);
    }
    default:
        return false;
    }
}

bool SlipGuard::hasLostItsTarget(const QWindow &window, const QMouseEvent &press) const
{
    if (!m_last || !isNear(press.globalPosition(), m_last->place)
        || press.timestamp() - m_last->time > quint64(QApplication::doubleClickInterval()))
        return false;
    const QWidget *target = m_last->target;
    return !target || !target->isVisible() || target->window()->windowHandle() != &window
           || target->mapToGlobal(QPoint()) != m_last->targetOrigin;
}

void SlipGuard::remember(const QWindow &window, const QMouseEvent &press)
{
    m_last.reset();
    if (QWidget *top = QWidget::find(window.winId())) {
        QWidget *child = top->childAt(press.position().toPoint());
        QWidget *target = child ? child : top;
        m_last = {target, target->mapToGlobal(QPoint()), press.globalPosition(), press.timestamp()};
    }
}

bool SlipGuard::cancelIfSwiped(QWindow &window, const QMouseEvent &release) const
{
    if (!m_last || !isByFinger(release) || isNear(release.globalPosition(), m_last->place))
        return false;
    // The page has followed the finger, which is still on its control. Let go somewhere else.
    const QPointF nowhere(-10'000, -10'000);
    QMouseEvent elsewhere(QEvent::MouseButtonRelease, nowhere, window.mapToGlobal(nowhere),
                          release.button(), release.buttons(), release.modifiers());
    QCoreApplication::sendEvent(&window, &elsewhere);
    return true;
}

} // namespace rackpanel::ui
