#include "ui/window/grid_view.h"

#include "ui/controller/window_controller.h"
#include "ui/panels/device_panel.h"
#include "ui/panels/panel_list.h"
#include "ui/presets/preset_pane.h"
#include "ui/relays/card_bench.h"
#include "ui/sidebar/device_tree.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"

#include <QAbstractButton>
#include <QStackedLayout>

namespace rackpanel::ui {
namespace {

/// Walks the layouts in order, which is also the reading order.
void collectTabStops(QLayout &layout, QList<QWidget *> &stops)
{
    for (int index = 0; index < layout.count(); ++index) {
        QWidget *widget = layout.itemAt(index)->widget();
        if (const auto *area = qobject_cast<QScrollArea *>(widget))
            widget = area->widget();
        if (widget && (widget->focusPolicy() & Qt::TabFocus) != 0)
            stops << widget;
        else if (QLayout *inner = widget ? widget->layout() : layout.itemAt(index)->layout())
            collectTabStops(*inner, stops);
    }
}

} // namespace

GridView::GridView(WindowController &controller)
    : m_controller(controller),
      m_filter(new TextField),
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
    auto *column = createLayout<QVBoxLayout>(sidebar, {});
    column->addWidget(m_filter);
    column->addWidget(m_tree);

    addWidget(sidebar);
    addWidget(new QWidget);
    (new QStackedLayout(widget(1)))->addWidget(m_panels);
    addWidget(m_presets);
    setContentsMargins(6, 4, 6, 4);
    setHandleWidth(5);
    setChildrenCollapsible(false);
    setStretchFactor(1, 1);
    setSizes({145, 640, 190});
    setFocusProxy(m_tree);

    connect(m_tree, &DeviceTree::choiceChanged, this, &GridView::showChosen);
    // The tree handles configChanged() before the panels do, so apply its choice again afterwards.
    connect(&controller.seat(), &Seat::configChanged, this, &GridView::showChosen);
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

void GridView::select(const QString &id)
{
    m_tree->select(id);
    if (m_bench && !id.isEmpty())
        m_bench->findChild<CardBench *>()->setFocus();
}

void GridView::showChosen()
{
    const DeviceConfig *chosen = m_controller.config().device(m_tree->currentDevice());
    const QString wanted = chosen && !chosen->model->isSwitcher() ? chosen->id : QString();
    const QString shown = m_bench ? m_bench->handle().id() : QString();
    if (!m_controller.config().device(shown))
        m_controller.unapplied().clear();
    const auto goOn = [this, self = QPointer(this)](const QString &id) {
        if (self && std::exchange(m_isAsking, false))
            id.isEmpty() ? showChosen() : select(id);
    };
    m_isAsking = m_isAsking
                 || (wanted != shown
                     && m_controller.asksAboutUnapplied(this, std::bind_front(goOn, QString()),
                                                        std::bind_front(goOn, shown)));
    if (m_isAsking)
        return;
    if (m_bench && (wanted != shown || m_bench->isOutdated())) {
        dropFocusWithin(m_bench);
        widget(1)->layout()->removeWidget(m_bench);
        m_bench->hide();
        std::exchange(m_bench, nullptr)->deleteLater();
    }
    if (!m_bench && !wanted.isEmpty()) {
        m_bench = new DevicePanel(m_controller, wanted,
                                  [](DeviceHandle &card) { return new CardBench(card); });
        auto *pages = qobject_cast<QStackedLayout *>(widget(1)->layout());
        pages->setCurrentIndex(pages->addWidget(m_bench));
        emit m_panels->panelsChanged();
    }
    m_panels->showOnly(m_tree->chosen());
}

void GridView::resizeEvent(QResizeEvent *event)
{
    const bool hasSidebar = width() >= leastWindow.width() + 160;
    if (!hasSidebar && !widget(0)->isHidden() && !m_bench)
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
    m_tree->select({});
    m_presets->clearSelection();
}

QList<QWidget *> GridView::shownPanels() const
{
    return m_bench ? QList<QWidget *>{m_bench} : m_panels->panels();
}

QList<QWidget *> GridView::tabStops() const
{
    QList<QWidget *> stops{m_filter, m_tree};
    for (const QWidget *panel : shownPanels())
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
    const QList<QWidget *> parts = QList{widget(0)} + shownPanels() + QList{widget(2)};
    const QWidget *focused = window()->focusWidget();
    qsizetype part = 0;
    while (part < parts.size() && !parts[part]->isAncestorOf(focused))
        ++part;
    const QList<QWidget *> stops = tabStops();
    for (qsizetype step = 1; step <= parts.size(); ++step) {
        for (QWidget *stop : stops) {
            // Never a button on which a Space would switch something.
            const bool isHarmless = !qobject_cast<QAbstractButton *>(stop)
                                    || stop->parentWidget()->focusProxy() == stop;
            if (stop->isVisible() && stop != m_filter && isHarmless
                && parts[(part + step) % parts.size()]->isAncestorOf(stop)) {
                m_panels->ensureWidgetVisible(stop);
                stop->setFocus(Qt::TabFocusReason);
                return;
            }
        }
    }
}

} // namespace rackpanel::ui
