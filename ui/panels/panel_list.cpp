#include "ui/panels/panel_list.h"

#include "ui/controller/mend_bar.h"
#include "ui/controller/settings.h"
#include "ui/grid/grid_metrics.h"
#include "ui/panels/device_panel.h"
#include "ui/panels/level_bar.h"
#include "ui/panels/panel_header.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QMenu>
#include <QScrollBar>
#include <QScroller>

namespace rackpanel::ui {
namespace {

int panelGap(Density density)
{
    return byDensity(density, 5, 8, 8);
}

int heightOf(const QList<QRect> &rects)
{
    return std::accumulate(rects.begin(), rects.end(), QRect(), std::bit_or()).height();
}

} // namespace

/// A placeholder that builds its panel when it is first painted.
class PanelList::Place final : public QWidget
{
public:
    Place(PanelList &list, const DeviceConfig &config)
        : QWidget(list.widget()),
          id(config.id),
          unit(list.m_controller.state().device(id).unit),
          model(*config.model),
          leads(!config.followers.isEmpty()),
          m_list(list)
    {
    }

    const QString id;
    const QString unit;
    const Model &model;
    const bool leads;
    DevicePanel *panel = nullptr;
    bool isWanted = true;
    bool isFolded = false;
    bool hasBar = false;
    bool showsFollowers = false;

protected:
    void paintEvent(QPaintEvent *) override
    {
        if (!panel)
            QMetaObject::invokeMethod(
                this, [this] { m_list.build(*this); }, Qt::QueuedConnection);
    }

    void resizeEvent(QResizeEvent *) override
    {
        if (panel)
            panel->resize(size());
    }

private:
    PanelList &m_list;
};

PanelList::PanelList(WindowController &controller)
    : m_controller(controller),
      m_nothing(new PlainLabel(tr("No device or label matches the filter."), &Theme::muted))
{
    setWidget(new QWidget);
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QScroller::grabGesture(viewport());
    m_nothing->setParent(widget());
    m_nothing->setAlignment(Qt::AlignCenter);
    connect(&controller.seat(), &Seat::configChanged, this, &PanelList::rebuild);
    connect(&controller.seat(), &Seat::deviceChanged, this, [this](const QString &id) {
        const auto place = std::ranges::find(m_places, id, &Place::id);
        if (place != m_places.end() && (*place)->hasBar != needsBar(id))
            rebuild();
    });
    connect(&controller, &WindowController::modeChanged, this, &PanelList::arrange);
    rebuild();
}

bool PanelList::needsBar(const QString &id) const
{
    const DeviceConfig *config = m_controller.config().device(id);
    return (config && !config->heldBy.isEmpty())
           || !m_controller.state().device(id).card.restoringChanges.isEmpty();
}

void PanelList::rebuild()
{
    std::map<std::tuple<QString, QString, bool>, Place *> old;
    for (Place *place : std::as_const(m_places))
        old[{place->id, place->unit, place->leads}] = place;
    const auto settings = rackSettings(m_controller.seat().path().file);
    const QStringList folded = settings->value("folded").toStringList();
    QList<Place *> places;
    bool heightsDiffer = false;
    for (const DeviceConfig *config : m_controller.config().devices()) {
        const auto kept = old.extract({config->id, m_controller.state().device(config->id).unit,
                                       !config->followers.isEmpty()});
        places << (kept ? kept.mapped() : new Place(*this, *config));
        if (!kept)
            places.last()->isFolded = folded.contains(config->id);
        const bool hasBar = needsBar(config->id);
        heightsDiffer |= std::exchange(places.last()->hasBar, hasBar) != hasBar;
    }
    // Read the stored order only once, since another window may overwrite it later. A new device
    // goes last, so that it moves no other panel.
    QHash<QString, qsizetype> ranks;
    for (const QString &id :
         m_places.isEmpty() ? settings->value("order").toStringList() : QStringList())
        ranks.insert(id, ranks.size());
    for (const Place *place : std::as_const(m_places))
        ranks.insert(place->id, ranks.size());
    std::ranges::stable_sort(
        places, {}, [&ranks](const Place *place) { return ranks.value(place->id, ranks.size()); });
    if (places == m_places && !heightsDiffer)
        return;
    for (const auto &[key, gone] : old) {
        dropFocusWithin(gone);
        gone->hide();
        gone->deleteLater();
    }
    m_places = places;
    if (arrange() || !old.empty() || heightsDiffer)
        MisclickGuard::suspendClicks(this);
}

void PanelList::build(Place &place)
{
    if (place.panel || !m_places.contains(&place))
        return;
    place.panel = new DevicePanel(m_controller, place.id);
    place.panel->setParent(&place);
    place.panel->setFolded(place.isFolded);
    place.panel->resize(place.size());
    place.panel->show();

    if (LevelBar *levels = place.panel->levelBar()) {
        connect(levels, &LevelBar::openAsked, this, [this, &place](bool opened) {
            place.showsFollowers = opened;
            showOnly(m_chosen);
        });
    }
    const PanelHeader *header = &place.panel->header();
    connect(header, &PanelHeader::foldAsked, this, [this, &place] {
        place.panel->setFolded(place.isFolded = !place.isFolded);
        arrange();
        remember();
    });
    connect(header, &PanelHeader::dropped, this, [this, &place](QPoint position) {
        for (Place *other : shownPlaces()) {
            if (other->geometry().contains(widget()->mapFromGlobal(position))) {
                move(&place, other);
                break;
            }
        }
    });
    connect(header, &PanelHeader::fillingMenu, this, [this, &place](QMenu &menu) {
        const QList<Place *> shown = shownPlaces();
        menu.addSeparator();
        for (const auto &[text, step] :
             {std::pair(tr("Move E&arlier"), -1), std::pair(tr("Move La&ter"), 1)}) {
            Place *other = shown.value(shown.indexOf(&place) + step);
            QAction *action =
                menu.addAction(text, &place, [this, &place, other] { move(&place, other); });
            enableIf(action, other != nullptr, tr("No panel is there."),
                     tr("Or drag the panel by its name."));
        }
    });
    emit panelsChanged();
}

QList<PanelList::Place *> PanelList::shownPlaces() const
{
    QList<Place *> shown;
    std::ranges::copy_if(m_places, std::back_inserter(shown), &Place::isWanted);
    return shown;
}

int PanelList::usableWidth() const
{
    // Always reserve the scroll bar's width, so that nothing moves when it appears.
    return width() - verticalScrollBar()->sizeHint().width() - 2;
}

QList<QRect> PanelList::layOut(Density density, int columns, bool gridsGrow) const
{
    constexpr int widestPanel = 1500;
    const int gap = panelGap(density);
    const int panelWidth = std::min(widestPanel, (usableWidth() + gap) / columns - gap);
    QList<int> bottoms(columns, 0);
    QList<QRect> rects;
    for (const Place *place : shownPlaces()) {
        // A column has no room for more inputs than this.
        const bool isWide = place->model.inputs > 12;
        const auto column =
            isWide ? std::ranges::max_element(bottoms) : std::ranges::min_element(bottoms);
        const int bars = (place->leads && !place->isFolded ? LevelBar::heightFor(fontMetrics()) : 0)
                         + (place->hasBar ? MendBar::heightFor(fontMetrics()) : 0);
        const bool mayGrow = gridsGrow || isLargeMatrix(place->model);
        const QSize most(isWide ? usableWidth() : panelWidth,
                         mayGrow ? viewport()->height() - bars : 0);
        rects.emplaceBack(
            isWide ? 0 : static_cast<int>(column - bottoms.begin()) * (panelWidth + gap), *column,
            most.width(),
            DevicePanel::heightFor(place->model, most, place->isFolded, density, fontMetrics())
                + bars);
        *column += rects.last().height() + gap;
        if (isWide)
            bottoms.fill(int(*column));
    }
    return rects;
}

QList<QRect> PanelList::layOut(Density density) const
{
    const int gap = panelGap(density);
    const int most = std::max(1, (usableWidth() + gap)
                                     / (DevicePanel::naturalWidth(density, fontMetrics()) + gap));
    const bool mayGrow = density == Density::Compact || shownPlaces().size() == 1;
    for (const bool gridsGrow : {mayGrow, false}) {
        for (int columns = 1; columns <= most; ++columns) {
            if (QList<QRect> rects = layOut(density, columns, gridsGrow);
                heightOf(rects) <= viewport()->height())
                return rects;
        }
    }
    return layOut(density, most, false);
}

bool PanelList::arrange()
{
    bool moved = m_controller.setPanelsHaveRoom(heightOf(layOut(m_controller.roomyDensity()))
                                                <= viewport()->height());
    const QList<QRect> rects = layOut(m_controller.panelDensity());
    for (auto rect = rects.begin(); Place * place : std::as_const(m_places)) {
        if (place->isWanted) {
            moved |= place->isVisible() && place->geometry() != *rect;
            place->setGeometry(*rect++);
        }
        place->setVisible(place->isWanted);
    }
    m_nothing->setGeometry(0, 0, usableWidth(), 60);
    m_nothing->setVisible(rects.isEmpty());
    const int scrolled = verticalScrollBar()->value();
    widget()->resize(usableWidth(), std::max(heightOf(rects), 60));
    return moved || verticalScrollBar()->value() != scrolled;
}

void PanelList::resizeEvent(QResizeEvent *event)
{
    QScrollArea::resizeEvent(event);
    arrange();
}

void PanelList::move(Place *place, Place *to)
{
    if (!m_places.contains(place) || !m_places.contains(to))
        return;
    m_places.move(m_places.indexOf(place), m_places.indexOf(to));
    arrange();
    remember();
    emit panelsChanged();
}

void PanelList::remember() const
{
    QStringList order;
    QStringList folded;
    for (const Place *place : m_places) {
        order << place->id;
        if (place->isFolded)
            folded << place->id;
    }
    const auto settings = rackSettings(m_controller.seat().path().file);
    settings->setValue("order", order);
    settings->setValue("folded", folded);
}

void PanelList::showOnly(const QStringList &ids)
{
    m_chosen = ids;
    QSet<QString> wanted(ids.begin(), ids.end());
    // Hide a shown leader's followers, unless the user has opened them.
    for (const Place *place : std::as_const(m_places)) {
        if (const DeviceConfig *leader =
                place->leads ? m_controller.config().device(place->id) : nullptr;
            leader && wanted.contains(place->id)) {
            const QSet<QString> followers(leader->followers.begin(), leader->followers.end());
            wanted = place->showsFollowers ? wanted + followers : wanted - followers;
        }
    }
    for (Place *place : std::as_const(m_places))
        place->isWanted = wanted.contains(place->id);
    // Panels can move by themselves if a label edited elsewhere changes what the filter matches.
    if (arrange())
        MisclickGuard::suspendClicks(this);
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
