#pragma once

#include <QTimer>
#include <QWidget>

class QProgressBar;

namespace rackpanel::ui {

class WindowController;
class PlainLabel;

/// The end of the status bar: a long request's progress, who holds the rack if this window does
/// not, and how many devices are online.
class DeviceSummary : public QWidget
{
    Q_OBJECT

public:
    explicit DeviceSummary(const WindowController &controller);

private:
    void refreshSoon();
    void refresh();

    const WindowController &m_controller;
    QProgressBar *m_progress;
    PlainLabel *m_holder;
    PlainLabel *m_summary;
    QTimer m_soon;
};

} // namespace rackpanel::ui
