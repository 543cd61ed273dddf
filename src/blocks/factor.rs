//! One of the two groups of a block, with its multiplication as tables.
//!
//! Each element is a *member* of a subgroup, followed by the representative of a *coset*. A move multiplies every element
//! by one more on the right. That takes each coset to another, and multiplies all its members by one member.

use pdbforge_core::permutation::Spot;

use super::group::Group;

/// An element of a factor, as its two parts.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub coset: u8,
    pub member: u8,
}

pub struct Factor {
    pub group: Group,
    pub members: usize,
    pub cosets: usize,
    /// Coset by coset, and member by member.
    pub elements: Vec<Vec<Spot>>,
    /// By an element's number.
    positions: Vec<Position>,
    /// By an element's number, then by coset: the position of the coset's representative times that element.
    products: Vec<Position>,
}

impl Factor {
    /// With a subgroup of at most `room` members.
    pub fn new(group: Group, room: usize) -> Self {
        let members = list_members(&group, room);
        let order = group.order() as usize;
        let all: Vec<Vec<Spot>> = (0..order).map(|number| group.element(number)).collect();

        let mut product = group.identity();
        let mut positions = vec![None; order];
        let mut representatives = Vec::new();
        let mut elements = Vec::new();
        for (number, representative) in all.iter().enumerate() {
            if positions[number].is_some() {
                continue;
            }
            for (index, member) in members.iter().enumerate() {
                group.multiply(member, representative, &mut product);
                let position = Position { coset: representatives.len() as u8, member: index as u8 };
                positions[group.number(&product)] = Some(position);
                elements.push(product.clone());
            }
            representatives.push(representative);
        }
        let positions: Vec<Position> = positions.into_iter().flatten().collect();

        let mut products = Vec::with_capacity(order * representatives.len());
        for element in &all {
            for representative in &representatives {
                group.multiply(representative, element, &mut product);
                products.push(positions[group.number(&product)]);
            }
        }
        Self { group, members: members.len(), cosets: representatives.len(), elements, positions, products }
    }

    /// The position of the element that a state's pieces of this factor make.
    pub fn position_in(&self, state: &[Spot]) -> Position {
        self.positions[self.group.number(&state[self.group.pieces.clone()])]
    }

    /// For each coset, where the element with this number takes its representative.
    #[inline(always)]
    pub fn products(&self, number: usize) -> &[Position] {
        &self.products[number * self.cosets..][..self.cosets]
    }

    /// For each member: what it makes of each member, as the second of the two in a product.
    pub fn multiplication_of_members(&self) -> Vec<Vec<u8>> {
        // The first coset is the subgroup itself.
        let members = &self.elements[..self.members];
        let mut product = self.group.identity();
        let mut table = Vec::new();
        for second in members {
            let mut images = Vec::new();
            for first in members {
                self.group.multiply(first, second, &mut product);
                images.push(self.positions[self.group.number(&product)].member);
            }
            table.push(images);
        }
        table
    }

    /// Rearranges this factor's pieces in a block's first state, as the element at a position does.
    pub fn rearrange(&self, coset: usize, member: usize, state: &mut [Spot]) {
        let spots = &mut state[self.group.pieces.clone()];
        let slots = spots.to_vec();
        for (spot, own) in spots.iter_mut().zip(&self.elements[coset * self.members + member]) {
            *spot = Spot { place: slots[usize::from(own.place)].place, twist: own.twist };
        }
    }
}

/// The elements of the group's subgroup, the identity first.
fn list_members(group: &Group, room: usize) -> Vec<Vec<Spot>> {
    let subgroup = group.subgroup(room);
    let mut members = vec![group.identity()];
    let mut is_listed = vec![false; group.order() as usize];
    is_listed[0] = true;
    let mut product = group.identity();
    let mut expanded = 0;
    while expanded < members.len() {
        for generator in &subgroup.generators {
            group.multiply(&members[expanded], generator, &mut product);
            if !std::mem::replace(&mut is_listed[group.number(&product)], true) {
                members.push(product.clone());
            }
        }
        expanded += 1;
    }
    assert_eq!(members.len(), subgroup.order);
    members
}
