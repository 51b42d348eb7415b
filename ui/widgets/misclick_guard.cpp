#include "ui/widgets/misclick_guard.h"

#include <QApplication>
#include <QDeadlineTimer>
#include <QMouseEvent>
#include <QScroller>
#include <QWindow>

namespace rackpanel::ui {
namespace {

/// Long enough for a person to notice the movement and stop clicking.
constexpr qint64 holdOffMs = 600;
constexpr const char *movedAt = "misclickMovedAt";

qint64 nowMs()
{
    return QDeadlineTimer::current().deadline();
}

bool hasMovedSince(const QWidget *widget, qint64 moment)
{
    for (; widget; widget = widget->isWindow() ? nullptr : widget->parentWidget()) {
        if (const QVariant time = widget->property(movedAt);
            time.isValid() && time.toLongLong() >= moment)
            return true;
    }
    return false;
}

QWidget *targetOf(const QWindow &window, const QMouseEvent &event)
{
    QWidget *top = QWidget::find(window.winId());
    QWidget *child = top ? top->childAt(event.position().toPoint()) : nullptr;
    return child ? child : top;
}

bool isByFinger(const QMouseEvent &event)
{
    return event.deviceType() == QInputDevice::DeviceType::TouchScreen;
}

bool isNear(QPointF a, QPointF b)
{
    return (a - b).manhattanLength() <= 2 * QApplication::startDragDistance();
}

} // namespace

MisclickGuard::MisclickGuard(QObject *parent) : QObject(parent)
{
    QCoreApplication::instance()->installEventFilter(this);
}

void MisclickGuard::suspendClicks(QWidget *area)
{
    if (area->isVisible())
        area->setProperty(movedAt, nowMs());
}

bool MisclickGuard::areClicksSuspended(const QWidget *widget)
{
    return hasMovedSince(widget, nowMs() - holdOffMs);
}

bool MisclickGuard::eventFilter(QObject *watched, QEvent *event)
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
        QWidget *target = targetOf(window, press);
        const bool isTooSoon = areClicksSuspended(target);
        if (QStatusTipEvent tip(tr("That click was ignored, because the controls had just moved."));
            isTooSoon)
            QCoreApplication::sendEvent(target, &tip);
        m_dropping = isTooSoon || hasLostItsTarget(window, press)
                     || (isByFinger(press) && m_touchStopsScrolling);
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
        return cancelIfMoved(window, release);
    }
    default:
        return false;
    }
}

bool MisclickGuard::hasLostItsTarget(const QWindow &window, const QMouseEvent &press) const
{
    if (!m_last || !isNear(press.globalPosition(), m_last->place)
        || press.timestamp() - m_last->time > quint64(QApplication::doubleClickInterval()))
        return false;
    const QWidget *target = m_last->target;
    return !target || !target->isVisible() || target->window()->windowHandle() != &window
           || target->mapToGlobal(QPoint()) != m_last->targetOrigin;
}

void MisclickGuard::remember(const QWindow &window, const QMouseEvent &press)
{
    m_last.reset();
    if (QWidget *target = targetOf(window, press))
        m_last = {target, target->mapToGlobal(QPoint()), press.globalPosition(), press.timestamp(),
                  nowMs()};
}

bool MisclickGuard::cancelIfMoved(QWindow &window, const QMouseEvent &release) const
{
    if (!m_last)
        return false;
    // During a swipe the page follows the finger, so the release still lands on the control.
    const bool swiped = isByFinger(release) && !isNear(release.globalPosition(), m_last->place);
    if (!swiped && !hasMovedSince(m_last->target, m_last->pressedAt))
        return false;
    // Cancel the click by releasing the button outside the control.
    const QPointF nowhere(-10'000, -10'000);
    QMouseEvent elsewhere(QEvent::MouseButtonRelease, nowhere, window.mapToGlobal(nowhere),
                          release.button(), release.buttons(), release.modifiers());
    QCoreApplication::sendEvent(&window, &elsewhere);
    return true;
}

} // namespace rackpanel::ui
