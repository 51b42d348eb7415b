#pragma once

#include "ui/widgets/controls.h"

class QCheckBox;

namespace rackpanel::ui {

class WindowController;
class LogModel;
class LogView;

/// Every frame on every link. It listens only while it is shown and not paused.
class TrafficView : public QWidget
{
    Q_OBJECT

public:
    static constexpr int capacity = 5000;

    explicit TrafficView(WindowController &controller);

protected:
    void showEvent(QShowEvent *event) override;
    void hideEvent(QHideEvent *event) override;

private:
    class Filter;

    void listLinks();
    void listen();
    void save();

    WindowController &m_controller;
    LogModel *m_model;
    ComboBox *m_link;
    QCheckBox *m_hidePolling;
    QCheckBox *m_pause;
    LogView *m_view = nullptr;
};

} // namespace rackpanel::ui
