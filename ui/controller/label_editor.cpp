#include "ui/controller/label_editor.h"

#include "ui/controller/saving.h"

#include <QRegularExpression>

namespace rackpanel::ui {

void LabelEditor::open(QWidget *owner, DeviceHandle &handle, LabelKind kind, int number,
                       const Place &place)
{
    if (number < 1 || !handle.controller().mayEdit())
        return;
    auto *editor = new LabelEditor(owner, handle, place);
    editor->moveTo(editor->m_labels.indexOf(std::pair(kind, number)));
    editor->show();
    editor->setFocus();
}

LabelEditor::LabelEditor(QWidget *owner, DeviceHandle &handle, Place place)
    : TextField(owner), m_handle(handle), m_place(std::move(place))
{
    setObjectName("labelEditor");
    for (const LabelKind kind : allLabelKinds) {
        for (int number = 1; number <= handle.config().count(kind); ++number)
            m_labels.append({kind, number});
    }
    connect(this, &TextField::escapePressed, this, &LabelEditor::finish);
    connect(this, &TextField::returnPressed, this, [this] { step(1); });
    connect(this, &TextField::focusLost, this, [this] {
        save();
        finish();
    });
    connect(this, &TextField::textEdited, this, [this](const QString &text) {
        if (text.contains('\n') || text.contains('\t'))
            fill(text);
    });
}

void LabelEditor::moveTo(qsizetype index)
{
    m_index = index;
    // It stays open beyond the end, since what is typed next would otherwise switch something.
    setReadOnly(index == m_labels.size());
    if (isReadOnly()) {
        setText(m_shown = QString());
        setPlaceholderText(tr("No more labels. Press Esc."));
        setAccessibleName(placeholderText());
        return;
    }
    const auto [kind, number] = m_labels.at(index);
    const QString name = DeviceConfig().mention(kind, number);
    setAccessibleName(tr("Label of %1").arg(name));
    setPlaceholderText(name);
    setText(m_shown = m_unsaved.value({kind, number}, m_handle.config().label(kind, number)));
    selectAll();
    QRect rect = m_place(kind, number);
    rect.setWidth(std::min(std::max(rect.width(), 180), parentWidget()->width()));
    rect.moveRight(std::min(rect.right(), parentWidget()->width() - 1));
    setGeometry(rect);
}

void LabelEditor::save()
{
    if (std::exchange(m_shown, text()) == text())
        return;
    m_unsaved[m_labels.at(m_index)] = text().trimmed();
    store();
}

void LabelEditor::store()
{
    const auto relabel = [labels = m_unsaved](DeviceConfig &device) {
        for (const auto &[place, text] : labels.asKeyValueRange())
            device.setLabel(place.first, place.second, text);
    };
    const auto forget = [this, labels = m_unsaved](const Saved &) {
        m_unsaved.removeIf([&labels](const auto &label) {
            return labels.contains(label.key()) && labels[label.key()] == label.value();
        });
    };
    saveEdit(m_handle.controller(), this, ofRack(deviceEdit(m_handle.id(), relabel)), {forget});
}

bool LabelEditor::focusNextPrevChild(bool next)
{
    step(next ? 1 : -1);
    return true;
}

void LabelEditor::step(int by)
{
    save();
    moveTo(std::clamp<qsizetype>(m_index + by, 0, m_labels.size()));
}

void LabelEditor::fill(const QString &column)
{
    static const QRegularExpression lineEnd("\r?\n");
    QStringList cells = column.split(lineEnd);
    if (cells.last().isEmpty())
        cells.removeLast();
    // A single pasted row is split at tabs. If there are several columns, the last one is used.
    if (cells.size() == 1)
        cells = cells.first().split('\t');
    const LabelKind kind = m_labels.at(m_index).first;
    const int first = m_labels.at(m_index).second;
    const qsizetype fitting =
        std::min<qsizetype>(cells.size(), m_handle.config().count(kind) - first + 1);
    for (int index = 0; index < fitting; ++index)
        m_unsaved[{kind, first + index}] = cells[index].section('\t', -1).trimmed();
    store();
    if (fitting < cells.size())
        m_handle.controller().inform(
            tr("Only %1 of the %2 pasted labels had room.").arg(fitting).arg(cells.size()));
    moveTo(m_index);
}

void LabelEditor::finish()
{
    disconnect(this, nullptr, this, nullptr);
    if (hasFocus())
        parentWidget()->setFocus();
    hide();
    deleteLater();
}

} // namespace rackpanel::ui
