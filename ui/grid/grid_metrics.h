#pragma once

#include "core/protocol/models.h"
#include "ui/style/density.h"

#include <QFontMetrics>

namespace rackpanel::ui {

/// A large matrix has small cells, upright input labels, and scroll bars of its own.
bool isLargeMatrix(const Model &model);

/// The sizes of a grid's parts. They depend on neither labels nor state, so no cell moves by
/// itself.
struct GridMetrics
{
    /// `room` is the most that the grid may take.
    GridMetrics(const Model &model, QSize room, Density density, const QFontMetrics &font);

    int inputHeaderHeight = 0;
    int outputHeaderWidth = 0;
    int columnWidth = 0;
    int rowHeight = 0;
    int allRowHeight = 0;
    /// Of the whole grid.
    int height = 0;
};

} // namespace rackpanel::ui
