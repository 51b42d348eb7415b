#include "ui/grid/crosspoint_grid.h"

#include "ui/controller/label_editor.h"
#include "ui/grid/crosspoint_delegate.h"
#include "ui/grid/grid_headers.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QCoreApplication>
#include <QMenu>
#include <QScrollArea>

namespace rackpanel::ui {
namespace {

constexpr int allRowShortfall = 4;

int gridRowHeight(bool large, const QFontMetrics &font)
{
    return std::max(large ? 48 : 37, 2 * font.height() + 6);
}

} // namespace

int CrosspointGrid::heightFor(const Model &model, bool large, const QFontMetrics &font)
{
    const int row = gridRowHeight(large, font);
    return InputHeader::heightFor(model, font) + model.outputs * row
           + (model.outputs > 1 ? row - allRowShortfall : 0);
}

CrosspointGrid::CrosspointGrid(DeviceHandle &handle)
    : m_model(new CrosspointModel(handle, this)),
      m_inputs(new InputHeader(*this)),
      m_outputs(new OutputHeader(*this)),
      m_corner(new GridCorner(this))
{
    setHorizontalHeader(m_inputs);
    setVerticalHeader(m_outputs);
    setModel(m_model);
    setItemDelegate(new CrosspointDelegate(*this));
    setFrameShape(NoFrame);
    setShowGrid(false);
    setSelectionMode(NoSelection);
    setEditTriggers(NoEditTriggers);
    setTabKeyNavigation(false);
    setMouseTracking(true);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setCornerButtonEnabled(false);
    m_corner->raise();

    connect(this, &QTableView::clicked, m_model, &CrosspointModel::activate);
    connect(m_model, &QAbstractItemModel::dataChanged, this, [this](const QModelIndex &first) {
        m_outputs->viewport()->update(0, rowViewportPosition(first.row()), m_outputs->width(),
                                      rowHeight(first.row()));
        if (first.row() == m_hovered.row()) {
            QStatusTipEvent tip(m_hovered.data(Qt::StatusTipRole).toString());
            QCoreApplication::sendEvent(this, &tip);
        }
    });
    connect(&handle.controller(), &WindowController::filterChanged, this,
            &CrosspointGrid::repaintAll);
    connect(&handle, &DeviceHandle::reconfigured, this, &CrosspointGrid::repaintAll);
    connect(&handle, &DeviceHandle::reconfigured, this, &CrosspointGrid::fit);
    connect(m_inputs, &QHeaderView::sectionDoubleClicked, this,
            [this](int column) { rename(LabelKind::Input, m_model->inputAt(column)); });
    connect(m_outputs, &QHeaderView::sectionDoubleClicked, this,
            [this](int row) { rename(LabelKind::Output, m_model->outputAt(row)); });
    for (QHeaderView *header : {horizontalHeader(), verticalHeader()}) {
        header->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(header, &QWidget::customContextMenuRequested, this,
                [this, header](QPoint position) {
                    if (const int section = header->logicalIndexAt(position); section >= 0)
                        showMenu(header->mapToGlobal(position),
                                 header == m_inputs ? m_model->inputAt(section) : 0,
                                 header == m_outputs ? m_model->outputAt(section) : 0);
                });
    }
    fit();
}

void CrosspointGrid::fit()
{
    constexpr int widestColumn = 110;
    const DeviceHandle &handle = m_model->handle();
    const int columns = m_model->columnCount();
    const int headerWidth = std::clamp(width() * (columns > 9 ? 20 : 25) / 100, 124, 260);
    const int rowHeight = gridRowHeight(!handle.controller().mayEdit(), fontMetrics());
    m_outputs->setFixedWidth(headerWidth);
    m_outputs->setDefaultSectionSize(rowHeight);
    if (m_model->rowCount() > handle.model().outputs)
        m_outputs->resizeSection(handle.model().outputs, rowHeight - allRowShortfall);
    m_inputs->setDefaultSectionSize(std::clamp((width() - headerWidth) / columns, 1, widestColumn));
    m_inputs->setFixedHeight(InputHeader::heightFor(handle.model(), fontMetrics()));
    m_corner->setGeometry(0, 0, headerWidth, m_inputs->height());
    setAccessibleName(tr("Crosspoints of %1").arg(handle.config().title()));
    updateGeometries();
}

void CrosspointGrid::repaintAll()
{
    viewport()->update();
    m_inputs->viewport()->update();
    m_outputs->viewport()->update();
}

bool CrosspointGrid::viewportEvent(QEvent *event)
{
    if (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave) {
        const QModelIndex hovered = event->type() == QEvent::Leave
                                        ? QModelIndex()
                                        : indexAt(static_cast<QMouseEvent *>(event)->pos());
        if (std::exchange(m_hovered, hovered) != hovered)
            repaintAll();
    } else if (event->type() == QEvent::MouseButtonPress) {
        m_showsFocus = false;
    }
    return QTableView::viewportEvent(event);
}

void CrosspointGrid::resizeEvent(QResizeEvent *event)
{
    QTableView::resizeEvent(event);
    fit();
}

void CrosspointGrid::focusInEvent(QFocusEvent *event)
{
    m_showsFocus |=
        event->reason() == Qt::TabFocusReason || event->reason() == Qt::BacktabFocusReason;
    QTableView::focusInEvent(event);
}

void CrosspointGrid::keyPressEvent(QKeyEvent *event)
{
    const QModelIndex current = currentIndex();
    const int output = m_model->outputAt(current.row());
    const bool wasShown = std::exchange(m_showsFocus, true);
    viewport()->update();
    if (!current.isValid()
        || (event->key() != Qt::Key_Space && event->key() != Qt::Key_F2
            && event->keyCombination() != (Qt::CTRL | Qt::Key_L))) {
        QTableView::keyPressEvent(event);
    } else if (event->key() == Qt::Key_F2) {
        const bool isInput =
            event->modifiers().testFlag(Qt::ShiftModifier) || output == CrosspointModel::allOutputs;
        rename(isInput ? LabelKind::Input : LabelKind::Output,
               isInput ? m_model->inputAt(current.column()) : output);
    } else if (event->key() == Qt::Key_L && output != CrosspointModel::allOutputs) {
        m_model->handle().toggleLock(output);
    } else if (event->key() == Qt::Key_Space && wasShown && !event->isAutoRepeat()) {
        // If the focus ring was hidden, the first Space only reveals it.
        m_model->activate(current);
    }
}

void CrosspointGrid::currentChanged(const QModelIndex &current, const QModelIndex &previous)
{
    QTableView::currentChanged(current, previous);
    for (QWidget *ancestor = parentWidget(); ancestor && m_showsFocus;
         ancestor = ancestor->parentWidget()) {
        if (auto *page = qobject_cast<QScrollArea *>(ancestor)) {
            const QPoint place = viewport()->mapTo(page->widget(), visualRect(current).center());
            page->ensureVisible(place.x(), place.y());
        }
    }
}

void CrosspointGrid::contextMenuEvent(QContextMenuEvent *event)
{
    const QModelIndex index =
        event->reason() == QContextMenuEvent::Mouse ? indexAt(event->pos()) : currentIndex();
    if (index.isValid())
        showMenu(viewport()->mapToGlobal(visualRect(index).center()),
                 m_model->inputAt(index.column()), m_model->outputAt(index.row()));
}

void CrosspointGrid::showMenu(QPoint globalPosition, int input, int output)
{
    const DeviceHandle &handle = m_model->handle();
    popUpMenu(this, globalPosition, [&](QMenu &menu) {
        if (output != 0)
            handle.addLockAction(menu, output);
        for (const auto &[kind, number] :
             {std::pair(LabelKind::Output, output), std::pair(LabelKind::Input, input)}) {
            if (number != 0 && handle.controller().mayEdit())
                menu.addAction(tr("Rename %1").arg(menuText(handle.config().mention(kind, number))),
                               this, std::bind_front(&CrosspointGrid::rename, this, kind, number));
        }
    });
}

void CrosspointGrid::rename(LabelKind kind, int number)
{
    LabelEditor::open(this, m_model->handle(), kind, number, [this](LabelKind sort, int which) {
        const int height = fontMetrics().height() + 10;
        if (sort == LabelKind::Input)
            return QRect(m_outputs->width() + columnViewportPosition(which - 1),
                         m_inputs->height() - fontMetrics().height() - height,
                         columnWidth(which - 1), height);
        return QRect(0, m_inputs->height() + rowViewportPosition(which - 1) + 4, m_outputs->width(),
                     height);
    });
}

} // namespace rackpanel::ui
