#pragma once

#include "ui/statusbar/status_cell.h"

#include <QDateTime>

class QToolButton;

namespace rackpanel::ui {

class WindowController;

/// The schedule's next run, with Skip and Pause. It posts a notice a minute before the run.
class NextRun : public StatusCell
{
    Q_OBJECT

public:
    explicit NextRun(WindowController &controller);

private:
    void refresh() override;
    void announce(const QDateTime &time, const QString &names);

    WindowController &m_controller;
    QToolButton *m_skip;
    QToolButton *m_pause;
    /// The run that is less than a minute away, and has been announced.
    QDateTime m_imminent;
    bool m_showsPaused = false;
};

} // namespace rackpanel::ui
