#include "ui/presets/preset_rows.h"

#include "ui/controller/saving.h"
#include "ui/controller/window_controller.h"
#include "ui/presets/preset_model.h"
#include "ui/widgets/plain_text.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace rackpanel::ui {

namespace {

/// A row with the model's note at its end.
class PresetDelegate final : public QStyledItemDelegate
{
public:
    explicit PresetDelegate(PresetList &list) : QStyledItemDelegate(&list), m_model(list.presets())
    {
    }

    QSize sizeHint(const QStyleOptionViewItem &, const QModelIndex &index) const override
    {
        const Density density = m_model.controller().density();
        return {0, m_model.isHeading(index.row()) ? 26 : byDensity(density, 26, 32, 46)};
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        if (m_model.isHeading(index.row())) {
            paintGroupHeading(*painter, option, index.data().toString());
            return;
        }
        const Theme theme(option.palette);
        const QString note = m_model.note(index.row());
        const QFont small = scaled(option.font, 0.8);
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        QStyleOptionViewItem shown = option;
        initStyleOption(&shown, index);
        shown.text = option.fontMetrics.elidedText(
            shown.text, Qt::ElideRight,
            option.rect.width() - QFontMetrics(small).horizontalAdvance(note) - 40);
        shown.showDecorationSelected = true;
        QApplication::style()->drawControl(QStyle::CE_ItemViewItem, &shown, painter, option.widget);
        painter->save();
        paintElided(*painter, option.rect.adjusted(0, 0, -6, 0), note, small,
                    selected ? option.palette.color(QPalette::HighlightedText) : theme.muted,
                    Qt::AlignRight);
        painter->restore();
    }

private:
    const PresetModel &m_model;
};

} // namespace

PresetRows::PresetRows(WindowController &controller) : PresetList(controller)
{
    setObjectName("presets");
    setItemDelegate(new PresetDelegate(*this));
    setIconSize({18, 18});
    connect(&controller, &WindowController::modeChanged, this, &QListView::doItemsLayout);
    // The dragged row's number would now be another preset's.
    connect(model(), &QAbstractItemModel::modelAboutToBeReset, this, &PresetRows::endDrag);
}

void PresetRows::moveSelected(int step)
{
    const QModelIndexList selected = selectedIndexes();
    if (selected.isEmpty() || !presets().controller().mayEdit())
        return;
    const int row = selected.first().row();
    move(row, std::clamp(step < 0 ? row - 1 : row + 2, 0, presets().rowCount()));
}

void PresetRows::move(int row, int gap)
{
    if (const RoomEdit edit = presets().moveEdit(row, gap))
        saveEdit(presets().controller(), this, edit,
                 {[this](const Saved &) { scrollTo(selectedIndexes().value(0)); }});
}

int PresetRows::gapAt(int y) const
{
    int gap = 0;
    while (gap < presets().rowCount() && visualRect(presets().index(gap)).center().y() < y)
        ++gap;
    return gap;
}

void PresetRows::endDrag()
{
    m_drag.reset();
    viewport()->unsetCursor();
    viewport()->update();
}

void PresetRows::keyPressEvent(QKeyEvent *event)
{
    const bool isArrow = event->key() == Qt::Key_Up || event->key() == Qt::Key_Down;
    if (event->key() == Qt::Key_Escape)
        endDrag();
    if (isArrow && event->modifiers().testFlag(Qt::AltModifier))
        moveSelected(event->key() == Qt::Key_Up ? -1 : 1);
    else
        PresetList::keyPressEvent(event);
}

void PresetRows::mousePressEvent(QMouseEvent *event)
{
    PresetList::mousePressEvent(event);
    endDrag();
    // On a touch screen, dragging scrolls.
    if (const QModelIndex index = indexAt(event->pos());
        index.isValid() && presets().controller().mayEdit() && event->button() == Qt::LeftButton
        && event->deviceType() != QInputDevice::DeviceType::TouchScreen)
        m_drag = {index.row(), event->pos()};
}

void PresetRows::mouseMoveEvent(QMouseEvent *event)
{
    // A drag must not move the selection, since Recall would then mean another preset.
    if (event->buttons() == Qt::NoButton)
        PresetList::mouseMoveEvent(event);
    if (!m_drag
        || (!m_drag->gap
            && (event->pos() - m_drag->start).manhattanLength()
                   <= 2 * QApplication::startDragDistance()))
        return;
    const int y = std::clamp(event->pos().y(), 0, viewport()->height());
    verticalScrollBar()->setValue(verticalScrollBar()->value() + (event->pos().y() - y) / 2);
    m_drag->gap = presets().gapFor(m_drag->row, gapAt(y));
    viewport()->setCursor(Qt::DragMoveCursor);
    viewport()->update();
}

void PresetRows::mouseReleaseEvent(QMouseEvent *event)
{
    const std::optional<Drag> drag = m_drag;
    endDrag();
    if (!drag || !drag->gap)
        PresetList::mouseReleaseEvent(event);
    else if (event->pos().x() >= 0 && event->pos().x() < width())
        move(drag->row, *drag->gap);
}

void PresetRows::paintEvent(QPaintEvent *event)
{
    PresetList::paintEvent(event);
    if (!m_drag || !m_drag->gap)
        return;
    const int y = *m_drag->gap == 0 ? 0 : visualRect(presets().index(*m_drag->gap - 1)).bottom();
    QPainter(viewport()).fillRect(0, y, width(), 2, Theme(palette()).accent);
}

} // namespace rackpanel::ui
