#pragma once

#include <QStatusBar>

namespace rackpanel::ui {

class AlertButton;
class NoticeBoard;
class PlainLabel;
class WindowController;

/// The foot of the window. From the left: a message, the schedule's next run, the running sequence,
/// the alerts and the devices. Only the window's width decides where each part is.
///
/// The message is a notice, or else a hint about what is under the pointer, or else the last
/// result.
class StatusBar : public QStatusBar
{
    Q_OBJECT

public:
    StatusBar();

    NoticeBoard &notices() const { return *m_notices; }
    /// Null while no rack is open.
    void setController(WindowController *controller);

protected:
    void resizeEvent(QResizeEvent *event) override;
    void paintEvent(QPaintEvent *event) override;

private:
    void arrange();

    NoticeBoard *m_notices;
    PlainLabel *m_hint;
    QWidget *m_result = nullptr;
    QWidget *m_next = nullptr;
    QWidget *m_sequence = nullptr;
    AlertButton *m_alerts = nullptr;
    QWidget *m_devices = nullptr;
};

} // namespace rackpanel::ui
