#pragma once

#include <QPointer>
#include <QWidget>

class QMouseEvent;

namespace rackpanel::ui {

/// Drops unintended clicks, anywhere in the application:
///
/// - the second half of a double click whose first half closed, moved or covered its target;
/// - a click on controls that have just moved by themselves;
/// - a touch that scrolls, or that stops the scrolling.
class MisclickGuard : public QObject
{
    Q_OBJECT

public:
    explicit MisclickGuard(QObject *parent);

    /// Call this when the controls in `area` have moved. Clicks there are dropped for a moment,
    /// including one that is in progress.
    static void suspendClicks(QWidget *area);
    static bool areClicksSuspended(const QWidget *widget);

protected:
    bool eventFilter(QObject *watched, QEvent *event) override;

private:
    struct Press
    {
        QPointer<QWidget> target;
        QPoint targetOrigin;
        QPointF place;
        /// The timestamp of the release, or of the press until then.
        quint64 time = 0;
        qint64 pressedAt = 0;
    };

    bool hasLostItsTarget(const QWindow &window, const QMouseEvent &press) const;
    void remember(const QWindow &window, const QMouseEvent &press);
    bool cancelIfMoved(QWindow &window, const QMouseEvent &release) const;

    std::optional<Press> m_last;
    bool m_dropping = false;
    bool m_touchStopsScrolling = false;
};

} // namespace rackpanel::ui
