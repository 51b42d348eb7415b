#include "ui/window/grid_view.h"

#include "ui/controller/window_controller.h"
#include "ui/panels/panel_list.h"
#include "ui/presets/preset_pane.h"
#include "ui/sidebar/device_tree.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"

#include <QAbstractButton>
#include <QVBoxLayout>

namespace rackpanel::ui {
namespace {

/// Walks the layouts in order, which is also the reading order.
void collectTabStops(QLayout &layout, QList<QWidget *> &stops)
{
    for (int index = 0; index < layout.count(); ++index) {
        QWidget *widget = layout.itemAt(index)->widget();
        if (widget && (widget->focusPolicy() & Qt::TabFocus) != 0)
            stops << widget;
        else if (QLayout *inner = widget ? widget->layout() : layout.itemAt(index)->layout())
            collectTabStops(*inner, stops);
    }
}

} // namespace

GridView::GridView(WindowController &controller)
    : m_filter(new TextField),
      m_tree(new DeviceTree(controller)),
      m_panels(new PanelList(controller)),
      m_presets(new PresetPane(controller))
{
    m_filter->setObjectName("filter");
    m_filter->setPlaceholderText(tr("Find"));
    m_filter->setAccessibleName(tr("Find a device, label or preset"));
    m_filter->setToolTip(tr("Find a device, label or preset (Ctrl+F)"));
    m_filter->setClearButtonEnabled(true);
    m_filter->addAction(icon("search", &Theme::muted), QLineEdit::LeadingPosition);
    auto *sidebar = new QWidget;
    auto *column = new QVBoxLayout(sidebar);
    column->setContentsMargins({});
    column->addWidget(m_filter);
    column->addWidget(m_tree);

    addWidget(sidebar);
    addWidget(m_panels);
    addWidget(m_presets);
    setContentsMargins(6, 4, 6, 4);
    setHandleWidth(5);
    setChildrenCollapsible(false);
    setStretchFactor(1, 1);
    setSizes({145, 640, 190});
    setFocusProxy(m_tree);

    const auto showChosen = [this] { m_panels->showOnly(m_tree->chosen()); };
    connect(m_tree, &DeviceTree::choiceChanged, this, showChosen);
    // The tree handles configChanged() before the panels do, so apply its choice again afterwards.
    connect(&controller.seat(), &Seat::configChanged, this, showChosen);
    connect(m_filter, &QLineEdit::textChanged, &controller, &WindowController::setFilter);
    connect(m_filter, &TextField::escapePressed, m_filter, &QLineEdit::clear);
    connect(m_panels, &PanelList::panelsChanged, this, [this] {
        // Panels are built lazily, so by default they would follow the presets in the tab order.
        const QList<QWidget *> stops = tabStops();
        for (qsizetype index = 1; index < stops.size(); ++index)
            setTabOrder(stops[index - 1], stops[index]);
    });
    showChosen();
}

void GridView::resizeEvent(QResizeEvent *event)
{
    const bool hasSidebar = width() >= leastWindow.width() + 160;
    if (!hasSidebar && !widget(0)->isHidden())
        showEverything();
    for (const auto &[pane, fits] :
         {std::pair(widget(0), hasSidebar), std::pair(widget(2), width() >= leastWindow.width())}) {
        if (!fits)
            dropFocusWithin(pane);
        pane->setHidden(!fits);
    }
    QSplitter::resizeEvent(event);
}

void GridView::showEverything()
{
    m_filter->clear();
    m_tree->setCurrentItem(m_tree->topLevelItem(0));
    m_presets->clearSelection();
}

QList<QWidget *> GridView::tabStops() const
{
    QList<QWidget *> stops{m_filter, m_tree};
    for (const QWidget *panel : m_panels->panels())
        collectTabStops(*panel->layout(), stops);
    collectTabStops(*m_presets->layout(), stops);
    return stops;
}

QString GridView::currentDevice() const
{
    return m_tree->currentDevice();
}

void GridView::focusFilter()
{
    widget(0)->show();
    m_filter->setFocus(Qt::ShortcutFocusReason);
    m_filter->selectAll();
}

void GridView::focusNextPart()
{
    int part = 0;
    while (part < count() && !widget(part)->isAncestorOf(window()->focusWidget()))
        ++part;
    for (int step = 1; step <= count(); ++step) {
        for (QWidget *stop : tabStops()) {
            // Never a button, where a Space would switch something.
            if (stop->isVisible() && stop != m_filter && !qobject_cast<QAbstractButton *>(stop)
                && widget((part + step) % count())->isAncestorOf(stop)) {
                stop->setFocus(Qt::TabFocusReason);
                return;
            }
        }
    }
}

} // namespace rackpanel::ui
