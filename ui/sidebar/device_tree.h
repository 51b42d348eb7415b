#pragma once

#include <QTreeWidget>

namespace rackpanel::ui {

class Desk;

/// The rack's links and devices with their state. What is selected here is what the panels show.
class DeviceTree : public QTreeWidget
{
    Q_OBJECT

public:
    explicit DeviceTree(Desk &desk);

    /// The devices that the selection and the filter leave.
    QStringList chosen() const;
    /// Empty unless one device is selected.
    QString currentDevice() const;

signals:
    void choiceChanged();

protected:
    void contextMenuEvent(QContextMenuEvent *event) override;

private:
    void rebuild();
    void showState(const QString &id);
    void applyFilter();

    Desk &m_desk;
    QHash<QString, QTreeWidgetItem *> m_items;
};

} // namespace rackpanel::ui
