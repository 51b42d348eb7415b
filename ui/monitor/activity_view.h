#pragma once

#include <QWidget>

namespace rackpanel {
struct Activity;
} // namespace rackpanel

namespace rackpanel::ui {

class Desk;
class LogModel;

/// What changed in the rack, and who did it.
class ActivityView : public QWidget
{
    Q_OBJECT

public:
    explicit ActivityView(const Desk &desk);

private:
    void append(const Activity &activity);

    const Desk &m_desk;
    LogModel *m_model;
};

} // namespace rackpanel::ui
