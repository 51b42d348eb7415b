#pragma once

#include "ui/desk/device_handle.h"

#include <QWidget>

class QHBoxLayout;
class QToolButton;

namespace rackpanel::ui {

class PlainLabel;

/// One device: its name, link state and trouble, above its grid or relays.
class DevicePanel : public QWidget
{
    Q_OBJECT

public:
    DevicePanel(Desk &desk, const QString &id);
    ~DevicePanel() override;

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    void addCardButtons(QHBoxLayout &header);
    void refresh();

    DeviceHandle m_handle;
    PlainLabel *m_title;
    PlainLabel *m_model;
    PlainLabel *m_state;
    PlainLabel *m_trouble;
    QToolButton *m_reconnect;
    QList<QWidget *> m_editing;
    QList<QWidget *> m_switching;
};

} // namespace rackpanel::ui
