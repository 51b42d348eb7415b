#pragma once

#include "ui/widgets/controls.h"

#include <QPointer>

class QButtonGroup;
class QStackedLayout;

namespace rackpanel::ui {

class WindowController;
class DevicePanel;

/// The rack as pages of large keys, for small displays and for fingers: one switcher, one relay
/// card, or the presets.
class ButtonView : public QWidget
{
    Q_OBJECT

public:
    explicit ButtonView(WindowController &controller);

private:
    enum Page { Routes, Relays, Presets };

    void listDevices();
    void showPage();
    void showPanel(const QString &id);

    WindowController &m_controller;
    QButtonGroup *m_tabs;
    ComboBox *m_devices;
    QStackedLayout *m_pages;
    QWidget *m_presets;
    QWidget *m_nothing;
    QPointer<DevicePanel> m_panel;
    /// The device last shown on each page.
    QMap<int, QString> m_chosen;
};

} // namespace rackpanel::ui
