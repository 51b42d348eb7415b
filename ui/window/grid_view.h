#pragma once

#include <QSplitter>

namespace rackpanel::ui {

class WindowController;
class DevicePanel;
class DeviceTree;
class PanelList;
class PresetPane;
class TextField;

/// Devices, panels and presets, side by side. The side panes are hidden in a narrow window.
class GridView : public QSplitter
{
    Q_OBJECT

public:
    /// The smallest window in which a whole grid and the presets have room.
    static constexpr QSize leastWindow{850, 560};
    /// The smallest in which two columns of comfortable panels have room.
    static constexpr QSize comfortableWindow{1640, 880};

    explicit GridView(WindowController &controller);

    PresetPane &presets() const { return *m_presets; }
    /// Empty unless one device is selected.
    QString currentDevice() const;
    /// An empty id selects the whole rack. A card that is selected alone gets its bench.
    void select(const QString &id);
    void focusFilter();
    /// Drops the filter and the selections, for when they can no longer be seen.
    void showEverything();
    /// Moves the focus on to the next list, grid or card.
    void focusNextPart();

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    void showChosen();
    QList<QWidget *> shownPanels() const;
    QList<QWidget *> tabStops() const;

    WindowController &m_controller;
    TextField *m_filter;
    DeviceTree *m_tree;
    PanelList *m_panels;
    /// Null unless it is shown in the panels' place.
    DevicePanel *m_bench = nullptr;
    PresetPane *m_presets;
    bool m_isAsking = false;
};

} // namespace rackpanel::ui
