#pragma once

#include <QSplitter>

namespace rackpanel::ui {

class Desk;
class DeviceTree;
class PanelList;
class PresetPane;
class TextField;

/// The middle of the window for one rack: devices, panels and presets, side by side.
class RackView : public QSplitter
{
    Q_OBJECT

public:
    explicit RackView(Desk &desk);

    PresetPane &presets() const { return *m_presets; }
    /// Empty unless one device is selected.
    QString currentDevice() const;
    void focusFilter();
    /// Moves the focus on to the next of the three parts.
    void focusNextPart();

private:
    QList<QWidget *> tabStops() const;

    TextField *m_filter;
    DeviceTree *m_tree;
    PanelList *m_panels;
    PresetPane *m_presets;
};

} // namespace rackpanel::ui
