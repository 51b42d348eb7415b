#pragma once

#include "core/model/comparison.h"

#include <QTreeWidget>

namespace rackpanel::ui {

class Dialog;

/// Everything that a preset could set, each with a tick and a value.
class PresetTree : public QTreeWidget
{
    Q_OBJECT

public:
    /// What `parts` do not mention starts unticked, with the value that the device has confirmed.
    /// `dialog` shows why a typed value is refused.
    PresetTree(const RackState &rack, const QList<PresetPart> &parts, Dialog &dialog);

    /// Puts what is ticked in place of what `parts` say.
    Result<> applyTo(QList<PresetPart> &parts) const;

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    class Item;
    class ValueDelegate;

    void addItems(QTreeWidgetItem *group, const DeviceConfig &device, const Action &sort,
                  QList<Change> &given);
    /// Shows in the group's own row what it would set.
    void sumUp(QTreeWidgetItem *group);

    const RackState &m_rack;
    Dialog &m_dialog;
    QList<Item *> m_items;
};

} // namespace rackpanel::ui
