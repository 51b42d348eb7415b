#include "ui/panels/panel_list.h"

#include "ui/panels/device_panel.h"
#include "ui/widgets/plain_text.h"

#include <QBoxLayout>
#include <QScroller>

namespace rackpanel::ui {

/// Holds room for a panel until it is first painted.
class PanelList::Place final : public QWidget
{
public:
    Place(PanelList &list, const DeviceConfig &config)
        : QWidget(list.widget()),
          id(config.id),
          unit(list.m_desk.state().device(id).unit),
          m_list(list)
    {
        setMinimumHeight(config.model->isSwitcher() ? 90 + 42 * config.model->outputs : 260);
    }

    const QString id;
    const QString unit;
    DevicePanel *panel = nullptr;

protected:
    void paintEvent(QPaintEvent *) override
    {
        if (!panel)
            QMetaObject::invokeMethod(
                this, [this] { build(); }, Qt::QueuedConnection);
    }

private:
    void build()
    {
        if (panel || m_list.m_desk.state().device(id).unit != unit)
            return;
        panel = new DevicePanel(m_list.m_desk, id);
        auto *layout = new QVBoxLayout(this);
        layout->setContentsMargins({});
        layout->addWidget(panel);
        panel->show();
        setMinimumHeight(0);
        emit m_list.panelBuilt();
    }

    PanelList &m_list;
};

PanelList::PanelList(Desk &desk)
    : m_desk(desk),
      m_column(new QVBoxLayout),
      m_nothing(new PlainLabel(tr("No device or label matches the filter."), &Theme::muted))
{
    setWidget(new QWidget);
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    QScroller::grabGesture(viewport());
    m_nothing->setAlignment(Qt::AlignCenter);
    m_column->setSpacing(8);
    auto *page = new QVBoxLayout(widget());
    page->setContentsMargins(0, 0, 2, 0);
    page->addLayout(m_column);
    page->addWidget(m_nothing);
    page->addStretch(1);
    connect(&desk.seat(), &Seat::configChanged, this, &PanelList::rebuild);
    rebuild();
}

void PanelList::rebuild()
{
    QHash<std::pair<QString, QString>, Place *> old;
    for (Place *place : std::as_const(m_places))
        old[{place->id, place->unit}] = place;
    QList<Place *> places;
    for (const DeviceConfig *config : m_desk.config().devices()) {
        Place *kept = old.take({config->id, m_desk.state().device(config->id).unit});
        places << (kept ? kept : new Place(*this, *config));
    }
    if (places == m_places)
        return;
    while (const QLayoutItem *item = m_column->takeAt(m_column->count() - 1))
        delete item;
    for (Place *gone : std::as_const(old)) {
        // Hiding would pass the focus on, perhaps to a relay's button.
        if (gone->isAncestorOf(window()->focusWidget()))
            window()->focusWidget()->clearFocus();
        gone->hide();
        gone->deleteLater();
    }
    m_places = places;
    for (Place *place : std::as_const(m_places))
        m_column->addWidget(place);
}

void PanelList::showOnly(const QStringList &ids)
{
    const QSet<QString> wanted(ids.begin(), ids.end());
    // Otherwise each place that is shown lays out all the others.
    widget()->layout()->setEnabled(false);
    for (Place *place : std::as_const(m_places))
        place->setVisible(wanted.contains(place->id));
    m_nothing->setVisible(ids.isEmpty());
    widget()->layout()->setEnabled(true);
    widget()->layout()->activate();
}

QList<QWidget *> PanelList::panels() const
{
    QList<QWidget *> built;
    for (const Place *place : m_places) {
        if (place->panel)
            built << place->panel;
    }
    return built;
}

} // namespace rackpanel::ui
