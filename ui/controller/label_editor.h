#pragma once

#include "ui/controller/device_handle.h"
#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// An in-place editor for a device's labels. Enter and Tab save and move to the next label. Pasting
/// a column fills this label and those after it. It stays open if saving fails.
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
    bool save();
    void step(int by);
    void fill(const QString &column);
    void finish();

    DeviceHandle &m_handle;
    Place m_place;
    /// Every label of the device, in the order of editing.
    QList<std::pair<LabelKind, int>> m_labels;
    qsizetype m_index = 0;
    QString m_saved;
};

} // namespace rackpanel::ui
