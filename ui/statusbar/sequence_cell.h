#pragma once

#include "ui/statusbar/status_cell.h"

class QMenu;
class QToolButton;

namespace rackpanel::ui {

class WindowController;

/// A running sequence with its Stop button, or else the staged ones. A menu has any others that
/// run.
class SequenceCell : public StatusCell
{
    Q_OBJECT

public:
    explicit SequenceCell(WindowController &controller);

private:
    void refresh() override;
    void fillMenu(QMenu &menu);

    WindowController &m_controller;
    QToolButton *m_others;
    QToolButton *m_stop;
    /// The sequence shown, or 0. It stays until it ends, so that Stop keeps its meaning.
    quint64 m_operation = 0;
};

} // namespace rackpanel::ui
