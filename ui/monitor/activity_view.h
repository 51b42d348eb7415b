#pragma once

#include <QWidget>

namespace rackpanel {
class ActivityLog;
struct Activity;
} // namespace rackpanel

namespace rackpanel::ui {

class LogModel;

/// What changed in the rack, and who did it.
class ActivityView : public QWidget
{
    Q_OBJECT

public:
    explicit ActivityView(const ActivityLog &log);

private:
    void append(const Activity &activity);

    LogModel *m_model;
};

} // namespace rackpanel::ui
