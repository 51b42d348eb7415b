#pragma once

#include <QTreeWidget>

namespace rackpanel::ui {

class WindowController;

/// The rack's links and devices with their state. What is selected here is what the panels show.
class DeviceTree : public QTreeWidget
{
    Q_OBJECT

public:
    explicit DeviceTree(WindowController &controller);

    /// The devices that the selection and the filter leave.
    QStringList chosen() const;
    /// Empty unless one device is selected.
    QString currentDevice() const;
    /// An empty id selects the whole rack.
    void select(const QString &id) { setCurrentItem(m_items.value(id, topLevelItem(0))); }

signals:
    void choiceChanged();

protected:
    void contextMenuEvent(QContextMenuEvent *event) override;

private:
    void rebuild();
    void showState(const QString &id);
    void applyFilter();

    WindowController &m_controller;
    QHash<QString, QTreeWidgetItem *> m_items;
};

} // namespace rackpanel::ui
