#pragma once

#include <QTimer>
#include <QWidget>

class QProgressBar;

namespace rackpanel::ui {

class WindowController;
class PlainLabel;

/// The end of the status bar: a long request's progress, who holds the rack if this window does
/// not, and how many devices are online.
class StatusLine : public QWidget
{
    Q_OBJECT

public:
    explicit StatusLine(const WindowController &controller);

signals:
    /// The latest activity, except trouble, which a panel or a notice shows instead.
    void activityLogged(const QString &text);

private:
    void refreshSoon();
    void refresh();

    const WindowController &m_controller;
    QProgressBar *m_progress;
    PlainLabel *m_holder;
    PlainLabel *m_summary;
    QTimer m_soon;
    QString m_latestActivity;
};

} // namespace rackpanel::ui
