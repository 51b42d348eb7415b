#pragma once

#include "core/model/comparison.h"

#include <QTreeWidget>

namespace rackpanel::ui {

/// Everything that a preset could set, each with a tick and a value.
class PresetTree : public QTreeWidget
{
    Q_OBJECT

public:
    /// What `parts` do not mention starts unticked, with the value that the device has confirmed.
    PresetTree(const RackState &rack, const QList<PresetPart> &parts);

    /// Puts what is ticked in place of what `parts` say.
    Result<> applyTo(QList<PresetPart> &parts) const;

signals:
    /// A typed value was invalid.
    void refused(const QString &reason);

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    class Item;
    class ValueDelegate;

    void addItems(QTreeWidgetItem *group, const DeviceConfig &device, const Action &sort,
                  QList<Change> &given);

    const RackState &m_rack;
    QList<Item *> m_items;
};

} // namespace rackpanel::ui
