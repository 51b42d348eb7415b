#pragma once

#include <QWidget>

namespace rackpanel {
struct Activity;
} // namespace rackpanel

namespace rackpanel::ui {

class WindowController;
class LogModel;

/// What changed in the rack, and who did it.
class ActivityView : public QWidget
{
    Q_OBJECT

public:
    explicit ActivityView(const WindowController &controller);

private:
    void append(const Activity &activity);

    const WindowController &m_controller;
    LogModel *m_model;
};

} // namespace rackpanel::ui
