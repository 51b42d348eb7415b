#pragma once

#include "ui/style/density.h"

#include <QScrollArea>

namespace rackpanel::ui {

class WindowController;
class PlainLabel;

/// The panels, in as many columns as fit, in the user's order. Each is built when it first comes
/// into view, so a rack of hundreds opens as fast as a rack of five.
class PanelList : public QScrollArea
{
    Q_OBJECT

public:
    explicit PanelList(WindowController &controller);

    void showOnly(const QStringList &ids);
    /// The panels that exist so far, in their order.
    QList<QWidget *> panels() const;

signals:
    /// A panel was built, or the order has changed.
    void panelsChanged();

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    class Place;

    /// Whether the device's panel shows its MendBar.
    bool needsBar(const QString &id) const;
    void rebuild();
    void build(Place &place);
    /// Gives each place its geometry. Returns whether any that was shown has moved.
    bool arrange();
    /// The geometry of each place that is shown.
    QList<QRect> layOut(Density density, int columns, bool gridsGrow) const;
    /// In the fewest columns that need no scrolling, or else in as many as fit.
    QList<QRect> layOut(Density density) const;
    int usableWidth() const;
    QList<Place *> shownPlaces() const;
    void move(Place *place, Place *to);
    void remember() const;

    WindowController &m_controller;
    PlainLabel *m_nothing;
    QList<Place *> m_places;
    QStringList m_chosen;
};

} // namespace rackpanel::ui
