% A Wave Function Collapse problem from wavefold. Solve it, and turn the answer into a map, with:
%
%   clingo --sign-def=rnd --rand-freq=0.1 --seed=1 THIS_FILE | wavefold generate INPUT OPTIONS --answer -
%
% Each cell holds one pattern. Each site is one pixel, character or tile of the map, and shows a slot of a cell's
% pattern. For a tileset, cells and sites are the same. Answer sets have no weights: every legal map is as good.
% A partial cell is one whose pattern hangs over a hole or over the end of the map.

#defined next/3. #defined legal/3. #defined limit/2. #defined within/2.
#defined cell/1. #defined site/3. #defined member/2. #defined beside/3. #defined partial/1.

1 { at(C,P) : pattern(P) } 1 :- cell(C).
:- next(C,D,N), at(C,P), not at(N,Q) : legal(D,P,Q).
:- limit(C,L), at(C,P), not within(L,P).
symbol(S,Name) :- site(S,C,Slot), at(C,P), shows(P,Slot,Name).
#show at/2.

% YOUR OWN RULES GO HERE, or in a second file. symbol(Site,Name) says what each site is, by the names that CSV
% output uses, and beside(Site,Side,Other) which sites touch. For example:
%
