#pragma once

#include "core/model/activity.h"

#include <QTimer>
#include <QWidget>

#include <optional>

namespace rackpanel::ui {

class PlainLabel;
class WindowController;

/// What last happened in the rack, with its time and, unless it was this window, who did it.
class LastResult : public QWidget
{
    Q_OBJECT

public:
    explicit LastResult(const WindowController &controller);

private:
    void take(const Activity &activity, bool isLiveChange);
    void refresh();

    const WindowController &m_controller;
    PlainLabel *m_text;
    PlainLabel *m_detail;
    std::optional<Activity> m_latest;
    QTimer m_soon;
};

} // namespace rackpanel::ui
