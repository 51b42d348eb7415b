#include "ui/grid/crosspoint_grid.h"

#include "core/base/text.h"
#include "ui/controller/label_editor.h"
#include "ui/grid/crosspoint_delegate.h"
#include "ui/grid/grid_headers.h"
#include "ui/grid/grid_metrics.h"
#include "ui/grid/typed_route.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"
#include "ui/wiring/wiring_actions.h"

#include <QCoreApplication>
#include <QCursor>
#include <QMenu>
#include <QScrollArea>
#include <QScroller>

namespace rackpanel::ui {

CrosspointGrid::CrosspointGrid(DeviceHandle &handle)
    : m_model(new CrosspointModel(handle, this)),
      m_isLarge(isLargeMatrix(handle.model())),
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
    setVerticalScrollBarPolicy(m_isLarge ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
    setHorizontalScrollBarPolicy(verticalScrollBarPolicy());
    if (m_isLarge) {
        // A press on a cell that is half hidden must not scroll another cell under the pointer.
        setAutoScroll(false);
        setVerticalScrollMode(ScrollPerPixel);
        setHorizontalScrollMode(ScrollPerPixel);
        QScroller::grabGesture(viewport());
    }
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
    connect(m_model, &QAbstractItemModel::headerDataChanged, m_inputs->viewport(),
            qOverload<>(&QWidget::update));
    connect(&handle.controller(), &WindowController::filterChanged, this, &CrosspointGrid::narrow);
    connect(&handle, &DeviceHandle::reconfigured, this, &CrosspointGrid::narrow);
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
    narrow();
}

bool CrosspointGrid::isDense() const
{
    return m_isLarge || m_model->handle().controller().panelDensity() == Density::Compact;
}

void CrosspointGrid::fit()
{
    const DeviceHandle &handle = m_model->handle();
    const GridMetrics metrics(handle.model(), size(), handle.controller().panelDensity(),
                              fontMetrics());
    m_outputs->setFixedWidth(metrics.outputHeaderWidth);
    m_outputs->setDefaultSectionSize(metrics.rowHeight);
    if (m_model->rowCount() > handle.model().outputs)
        m_outputs->resizeSection(handle.model().outputs, metrics.allRowHeight);
    m_inputs->setDefaultSectionSize(metrics.columnWidth);
    m_inputs->setFixedHeight(metrics.inputHeaderHeight);
    m_corner->setGeometry(0, 0, metrics.outputHeaderWidth, m_inputs->height());
    setAccessibleName(tr("Crosspoints of %1").arg(handle.config().title()));
    updateGeometries();
}

void CrosspointGrid::narrow()
{
    const DeviceHandle &handle = m_model->handle();
    bool hasMoved = false;
    for (const auto &[kind, header] : {std::pair(LabelKind::Input, horizontalHeader()),
                                       std::pair(LabelKind::Output, verticalHeader())}) {
        ChannelSet sought;
        for (int number = 1; m_isLarge && number <= handle.config().count(kind); ++number) {
            if (handle.controller().matchesFilter(handle.config().label(kind, number)))
                sought.insert(number);
        }
        for (int section = 0; section < header->count(); ++section) {
            // Off stays. "All" goes, since it would switch outputs that cannot be seen.
            const bool isOff = kind == LabelKind::Input && m_model->inputAt(section) == offInput;
            const bool isHidden = !sought.isEmpty() && !sought.contains(section + 1) && !isOff;
            hasMoved |= header->isSectionHidden(section) != isHidden;
            header->setSectionHidden(section, isHidden);
        }
    }
    if (hasMoved) {
        m_showsFocus = false;
        MisclickGuard::suspendClicks(this);
        // A section comes back with the size that it was hidden with.
        fit();
    }
    viewport()->update();
    m_inputs->viewport()->update();
    m_outputs->viewport()->update();
}

void CrosspointGrid::setHovered(const QModelIndex &index)
{
    const QModelIndex before = std::exchange(m_hovered, index);
    if (before == index)
        return;
    for (const QModelIndex &each : {before, index}) {
        if (const QRect cell = visualRect(each); each.isValid()) {
            viewport()->update(0, cell.top(), width(), cell.height());
            viewport()->update(cell.left(), 0, cell.width(), height());
            m_outputs->viewport()->update(0, cell.top(), m_outputs->width(), cell.height());
            // A label may reach into the columns beside its own.
            m_inputs->viewport()->update(cell.left() - cell.width(), 0, 3 * cell.width(),
                                         m_inputs->height());
        }
    }
}

void CrosspointGrid::scrollContentsBy(int dx, int dy)
{
    QTableView::scrollContentsBy(dx, dy);
    if (m_hovered.isValid())
        setHovered(indexAt(viewport()->mapFromGlobal(QCursor::pos())));
}

bool CrosspointGrid::event(QEvent *event)
{
    if (event->type() == QEvent::FocusOut)
        setTyped({});
    // Enter and Escape end what is being typed, and are then not Take and Cancel.
    if (event->type() == QEvent::ShortcutOverride && !m_typed.isEmpty()
        && !static_cast<QKeyEvent *>(event)->modifiers().testFlag(Qt::ControlModifier)) {
        event->accept();
        return true;
    }
    return QTableView::event(event);
}

bool CrosspointGrid::viewportEvent(QEvent *event)
{
    if (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave) {
        setHovered(event->type() == QEvent::Leave
                       ? QModelIndex()
                       : indexAt(static_cast<QMouseEvent *>(event)->pos()));
    } else if (event->type() == QEvent::MouseButtonPress) {
        m_showsFocus = false;
        setTyped({});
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

QModelIndex CrosspointGrid::typedCell() const
{
    const Model &model = m_model->handle().model();
    const TypedRoute route = TypedRoute::read(m_typed, model).value_or(TypedRoute());
    if (!route.output || !route.input)
        return {};
    const QModelIndex cell = m_model->index(
        *route.output - 1, route.input == offInput ? model.inputs : *route.input - 1);
    return isIndexHidden(cell) ? QModelIndex() : cell;
}

void CrosspointGrid::setTyped(const QString &keys)
{
    if (std::exchange(m_typed, keys) == keys)
        return;
    const DeviceConfig &device = m_model->handle().config();
    const std::optional<TypedRoute> route = TypedRoute::read(keys, *device.model);
    const QModelIndex cell = typedCell();
    m_showsFocus = cell.isValid();
    if (cell.isValid())
        setCurrentIndex(cell);
    viewport()->update();
    m_corner->setTyped(
        route ? num(*route->output) + " ← " + (route->input ? num(*route->input) : "_") : keys);
    QString hint;
    if (cell.isValid())
        hint = tr("%1. Press Enter.").arg(cell.data(Qt::AccessibleTextRole).toString());
    else if (route && !route->input)
        hint = tr("Type the input for %1.").arg(device.mention(LabelKind::Output, *route->output));
    else if (!keys.isEmpty())
        hint = tr("\"%1\" is not an output and an input. Press Escape.").arg(keys);
    QStatusTipEvent tip(hint);
    QCoreApplication::sendEvent(this, &tip);
}

bool CrosspointGrid::takeTyping(const QKeyEvent &event)
{
    const int key = event.key();
    // Letters count too, so that a label typed in the wrong place routes nothing.
    if (const QString text = event.text(); !text.isEmpty() && text.front().isPrint()
                                           && (key != Qt::Key_Space || !m_typed.isEmpty())
                                           && !event.modifiers().testFlag(Qt::ControlModifier)) {
        if (!event.isAutoRepeat())
            setTyped(m_typed + text);
        return true;
    }
    if (m_typed.isEmpty() || key == Qt::Key_Shift)
        return false;
    const bool confirms = key == Qt::Key_Return || key == Qt::Key_Enter;
    const QModelIndex cell = typedCell();
    const QString typed = m_typed;
    setTyped(key == Qt::Key_Backspace ? typed.chopped(1) : QString());
    if (confirms && cell.isValid())
        m_model->activate(cell);
    else if (confirms)
        m_model->handle().controller().inform(
            tr("\"%1\" is no route, so nothing was done.").arg(typed));
    return confirms || key == Qt::Key_Backspace || key == Qt::Key_Escape;
}

void CrosspointGrid::keyPressEvent(QKeyEvent *event)
{
    if (takeTyping(*event))
        return;
    const QModelIndex current = currentIndex();
    const int output = m_model->outputAt(current.row());
    const bool wasShown =
        std::exchange(m_showsFocus, true)
        && (!m_isLarge || viewport()->rect().contains(visualRect(current).center()));
    if (m_isLarge && event->key() == Qt::Key_Space)
        scrollTo(current);
    viewport()->update(visualRect(current));
    if (!current.isValid() || isIndexHidden(current)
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
    if (m_isLarge && m_showsFocus)
        scrollTo(current);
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
            if (number == 0 || !handle.controller().mayEdit())
                continue;
            menu.addSeparator();
            menu.addAction(tr("Rename %1").arg(menuText(handle.config().mention(kind, number))),
                           this, std::bind_front(&CrosspointGrid::rename, this, kind, number));
            addWiringActions(menu, handle.controller(), {handle.id(), kind, number}, this);
        }
    });
}

void CrosspointGrid::rename(LabelKind kind, int number)
{
    LabelEditor::open(this, m_model->handle(), kind, number, [this](LabelKind sort, int which) {
        const int height = fontMetrics().height() + 10;
        if (m_isLarge)
            scrollTo(sort == LabelKind::Input
                         ? m_model->index(std::max(rowAt(0), 0), which - 1)
                         : m_model->index(which - 1, std::max(columnAt(0), 0)));
        if (sort == LabelKind::Input)
            return QRect(m_outputs->width() + columnViewportPosition(which - 1),
                         m_inputs->height() - fontMetrics().height() - height,
                         columnWidth(which - 1), height);
        return QRect(0, m_inputs->height() + rowViewportPosition(which - 1) + (isDense() ? -2 : 4),
                     m_outputs->width(), height);
    });
}

} // namespace rackpanel::ui
