#pragma once

#include "ui/controller/device_handle.h"
#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// An in-place editor for a device's labels. Enter and Tab save and move to the next label. Pasting
/// a column fills this label and those after it. It never waits for the disk.
class LabelEditor : public TextField
{
    Q_OBJECT

public:
    /// Returns a label's rectangle in the owner's coordinates.
    using Place = std::function<QRect(LabelKind, int number)>;

    /// Does nothing in operator mode.
    static void open(QWidget *owner, DeviceHandle &handle, LabelKind kind, int number,
                     const Place &place);

protected:
    bool focusNextPrevChild(bool next) override;

private:
    LabelEditor(QWidget *owner, DeviceHandle &handle, Place place);

    void moveTo(qsizetype index);
    void save();
    void store();
    void step(int by);
    void fill(const QString &column);
    void finish();

    DeviceHandle &m_handle;
    Place m_place;
    /// Every label of the device, in the order of editing.
    QList<std::pair<LabelKind, int>> m_labels;
    qsizetype m_index = 0;
    /// The field's text when it got there.
    QString m_shown;
    /// What has been typed and is not saved yet. Each save has it all, so that trying the last one
    /// again loses none.
    QMap<std::pair<LabelKind, int>, QString> m_unsaved;
};

} // namespace rackpanel::ui
